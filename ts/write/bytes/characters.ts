/** No JSON text holds this byte. A pair of them encloses text that indenting must leave alone. */
export const VERBATIM = 0x01;

// For `ByteBuffer.word`.
export const NULL_WORD = 0x6c6c756e;
export const TRUE_WORD = 0x65757274;
export const FALS_WORD = 0x736c6166;
