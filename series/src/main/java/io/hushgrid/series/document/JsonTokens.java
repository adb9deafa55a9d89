package io.hushgrid.series.document;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import java.io.IOException;
import java.io.Reader;

/** JSON, with the comments and trailing commas that editors allow. */
final class JsonTokens implements Tokens {
  // NaN is let through here so that its refusal can name the field.
  static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(InputLimits.MAX_TEXT_LENGTH).build())
          .build();

  private final String file;
  private final JsonParser parser;

  JsonTokens(String file, Reader reader) throws IOException {
    this.file = file;
    this.parser = JSON.createParser(reader);
  }

  @Override
  public Token next() throws IOException {
    try {
      JsonToken token = parser.nextToken();
      int line = parser.currentTokenLocation().getLineNr();
      if (token == null) {
        return new Token(Kind.END_OF_TEXT, line, "", null);
      }
      Kind kind =
          switch (token) {
            case START_OBJECT -> Kind.OBJECT;
            case START_ARRAY -> Kind.LIST;
            case END_OBJECT, END_ARRAY -> Kind.END;
            case VALUE_NULL -> Kind.EMPTY;
            default -> Kind.SCALAR;
          };
      return new Token(kind, line, parser.getText(), null);
    } catch (JsonProcessingException e) {
      // Jackson's advice after the first clause is for programmers.
      String why =
          e.getOriginalMessage()
              .replaceAll("(?s)( \\((start marker|for )|, from `|: enable `|\n).*", "");
      throw BadInputException.at(
          file,
          parser.currentLocation().getLineNr(),
          "not valid JSON at column "
              + parser.currentLocation().getColumnNr()
              + ": "
              + why.replaceAll("\\p{Cc}", "?"));
    }
  }
}
