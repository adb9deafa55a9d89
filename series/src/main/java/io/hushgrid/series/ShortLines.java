package io.hushgrid.series;

import java.io.IOException;
import java.io.Reader;

/** Refuses an endless line before a parser spends time and memory on it. */
public final class ShortLines extends Reader {
  private final String file;
  private final Reader reader;
  private int length;

  /** Watches the lines of a reader, which it then owns. */
  public ShortLines(String file, Reader reader) {
    this.file = file;
    this.reader = reader;
  }

  @Override
  public int read(char[] buffer, int offset, int most) throws IOException {
    int count = reader.read(buffer, offset, most);
    for (int i = offset; i < offset + count; i++) {
      length = buffer[i] == '\n' || buffer[i] == '\r' ? 0 : length + 1;
      if (length > InputLimits.MAX_TEXT_LENGTH) {
        throw BadInputException.in(
            file,
            "a line is longer than the limit of "
                + InputLimits.MAX_TEXT_LENGTH
                + " characters; break it up");
      }
    }
    return count;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
