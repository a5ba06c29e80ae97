/** The names of the reader's options. They are apart from the reader, which loads on first use. */

export const TEXT_OPTIONS = ['wholetext', 'lineSep', 'encoding'];
