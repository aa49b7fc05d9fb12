import { InvalidInputError } from '#contract';
import { readDomain, type SourcePolicy } from '#web';

export interface SourcePolicyInput {
  include_domains?: string[];
  exclude_domains?: string[];
}

export function readPolicy(input: SourcePolicyInput = {}): SourcePolicy {
  const read = (field: keyof SourcePolicyInput) =>
    (input[field] ?? []).map((entry, index) => {
      const domain = readDomain(entry);
      if (domain) return domain;
      throw InvalidInputError.at(
        ['body', 'source_policy', field, index],
        'must be a domain such as example.com, or a suffix such as .gov',
      );
    });
  return { include: read('include_domains'), exclude: read('exclude_domains') };
}

export function presentPolicy({ include, exclude }: SourcePolicy): Required<SourcePolicyInput> {
  return { include_domains: include, exclude_domains: exclude };
}
