package io.hushgrid.series;

import java.io.OutputStream;

/**
 * Watches the XML of a sheet for what would fill a parser's memory: an endless text, or a cell in a
 * column that no workbook has.
 */
final class SheetLimits extends OutputStream {
  private static final int MOST_COLUMN_LETTERS = 3;

  private final String file;
  private int sinceTag;
  private int lastFour;
  private int columnLetters = -1;

  SheetLimits(String file) {
    this.file = file;
  }

  @Override
  public void write(int next) {
    sinceTag = next == '<' ? 0 : sinceTag + 1;
    columnLetters = columnLetters >= 0 && next >= 'A' && next <= 'z' ? columnLetters + 1 : -1;
    lastFour = lastFour << 8 | (next & 0xFF);
    if (lastFour == (' ' << 24 | 'r' << 16 | '=' << 8 | '"')) {
      columnLetters = 0;
    }
    if (sinceTag > InputLimits.MAX_TEXT_LENGTH || columnLetters > MOST_COLUMN_LETTERS) {
      throw BadInputException.in(
          file,
          "a cell is beyond the limit of "
              + InputLimits.MAX_TEXT_LENGTH
              + " characters or "
              + InputLimits.MAX_COLUMNS
              + " columns; remove it");
    }
  }
}
