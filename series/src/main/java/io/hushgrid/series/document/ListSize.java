package io.hushgrid.series.document;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.hushgrid.series.ShortLines;
import io.hushgrid.series.TextSource;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;

/** Tells whether a document's long list is beyond a limit, far sooner than reading it would. */
public final class ListSize {
  private ListSize() {}

  /**
   * Whether the list under a top-level key surely has more items than this. A document that cannot
   * be followed has not, so that its reader can say what is wrong with it.
   */
  public static boolean exceeds(TextSource source, String key, int most) {
    try (BufferedReader reader = source.open()) {
      return (Document.isJson(source)
              ? inJson(reader, key, most)
              : inYaml(source.name(), reader, key, most))
          > most;
    } catch (IOException e) {
      return false;
    }
  }

  private static int inJson(Reader reader, String key, int most) throws IOException {
    try (JsonParser parser = JsonTokens.JSON.createParser(reader)) {
      int count = 0;
      if (parser.nextToken() == JsonToken.START_OBJECT
          && key.equals(parser.nextFieldName())
          && parser.nextToken() == JsonToken.START_ARRAY) {
        while (count <= most && parser.nextToken() == JsonToken.START_OBJECT) {
          parser.skipChildren();
          count++;
        }
      }
      return count;
    }
  }

  // Counts the dashes that stand as deep as the first one under the key.
  private static int inYaml(String file, Reader text, String key, int most) throws IOException {
    BufferedReader reader = new BufferedReader(new ShortLines(file, text));
    String line = reader.readLine();
    while (line != null && !line.startsWith(key + ":")) {
      line = reader.readLine();
    }
    String item = null;
    int count = 0;
    for (; line != null && count <= most; line = reader.readLine()) {
      if (item == null && line.stripLeading().startsWith("- ")) {
        item = line.substring(0, line.indexOf('-') + 2);
      }
      count += item != null && line.startsWith(item) ? 1 : 0;
    }
    return count;
  }
}
