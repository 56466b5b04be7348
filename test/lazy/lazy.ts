import { Arena, parseFromSliceLeaky, t } from "zigjson";

const arena = new Arena();

/** A lazy value that lives as long as the test file. */
export const lazy = (input, options?) => parseFromSliceLeaky(t.value, arena, input, options);
