export { CollectionSearch } from './collection-search.service.js';
export { CollectionsModule } from './collections.module.js';
export { Collections } from './collections.service.js';
export { Sources } from './sources.service.js';
