/** .ci/build-web writes a hash of the package here, so that no build uses another's cache. */
export const STAMP: string = "@STAMP@";
