/** The names of the reader's options. They are apart from the reader, which loads on first use. */

/** Those that only jsql has. All but the first are for files whose layout is detected. */
export const DETECTION_OPTIONS = ['detect', 'decimal', 'skipLines', 'skipEmptyRows'];

export const CSV_OPTIONS = [
  ...`sep delimiter header inferSchema quote escape charToEscapeQuoteEscaping comment encoding charset lineSep multiLine
    nullValue emptyValue nanValue positiveInf negativeInf ignoreLeadingWhiteSpace ignoreTrailingWhiteSpace
    dateFormat timestampFormat timestampNTZFormat preferDate enableDateTimeParsingFallback locale
    mode columnNameOfCorruptRecord enforceSchema columnPruning unescapedQuoteHandling maxColumns maxCharsPerColumn
    samplingRatio inputBufferSize mergeSchema escapeQuotes quoteAll`.split(/\s+/),
  ...DETECTION_OPTIONS,
];
