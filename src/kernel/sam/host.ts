/** The header's index for the name at this address, or -1. */
export declare function findReference(name: usize, length: usize): i32
