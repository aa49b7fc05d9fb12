import { getDocumentProxy, getResolvedPDFJS } from 'unpdf';

// unpdf is pinned, since later releases are built for Node 22. Its types do not resolve under NodeNext, hence these.

export interface Pdf {
  numPages: number;
  getPage(number: number): Promise<PdfPage>;
  getMetadata(): Promise<{ info: { Title?: unknown } }>;
  destroy(): Promise<void>;
}

export interface PdfPage {
  getTextContent(): Promise<{ items: { str: string; transform: number[]; width: number }[] }>;
  getAnnotations(): Promise<{ url?: string; rect?: number[] }[]>;
  /** The page as shown, which may be rotated. */
  getViewport(options: { scale: number }): Viewport;
  cleanup(): void;
}

export interface Viewport {
  height: number;
  convertToViewportPoint(x: number, y: number): [number, number];
}

export async function openPdf(bytes: Uint8Array): Promise<Pdf | 'encrypted' | 'damaged'> {
  // Loaded apart, so that a fault of the library is not blamed on the file.
  await getResolvedPDFJS();
  try {
    // PDF.js takes over the buffer it is given. With no address for fonts or character maps, it fetches nothing.
    const options = { verbosity: 0, isEvalSupported: false, useWasm: false, useWorkerFetch: false };
    return (await getDocumentProxy(new Uint8Array(bytes), options)) as Pdf;
  } catch (error) {
    return (error as Error).name === 'PasswordException' ? 'encrypted' : 'damaged';
  }
}
