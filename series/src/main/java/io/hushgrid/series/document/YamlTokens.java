package io.hushgrid.series.document;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.ShortLines;
import java.io.Reader;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.events.AliasEvent;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.NodeEvent;
import org.yaml.snakeyaml.events.ScalarEvent;
import org.yaml.snakeyaml.parser.ParserImpl;
import org.yaml.snakeyaml.reader.StreamReader;

/**
 * YAML as bare events. Nothing is constructed from tags, and {@code no} or {@code 007} stay text.
 */
final class YamlTokens implements Tokens {
  private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");

  private final String file;
  private final ParserImpl parser;
  private int line = 1;

  YamlTokens(String file, Reader reader) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit((int) InputLimits.MAX_FILE_BYTES);
    this.file = file;
    this.parser = new ParserImpl(new StreamReader(new ShortLines(file, reader)), options);
  }

  @Override
  public Token next() {
    try {
      Token token = null;
      while (token == null) {
        token = translate(parser.getEvent());
      }
      return token;
    } catch (MarkedYAMLException e) {
      int at = e.getProblemMark() == null ? line : e.getProblemMark().getLine() + 1;
      throw BadInputException.at(
          file, at, "not valid YAML: " + String.valueOf(e.getProblem()).replaceAll("\\p{Cc}", "?"));
    } catch (YAMLException e) {
      throw BadInputException.at(file, line, "not valid YAML from here on: " + e.getMessage());
    }
  }

  private @Nullable Token translate(Event event) {
    line = event.getStartMark().getLine() + 1;
    String anchor = event instanceof NodeEvent node ? node.getAnchor() : null;
    if (event instanceof ScalarEvent scalar) {
      boolean empty = scalar.isPlain() && NULLS.contains(scalar.getValue());
      return new Token(empty ? Kind.EMPTY : Kind.SCALAR, line, scalar.getValue(), anchor);
    }
    if (event instanceof AliasEvent alias) {
      return new Token(Kind.ALIAS, line, alias.getAnchor(), null);
    }
    return switch (event.getEventId()) {
      case MappingStart -> new Token(Kind.OBJECT, line, "", anchor);
      case SequenceStart -> new Token(Kind.LIST, line, "", anchor);
      case MappingEnd, SequenceEnd -> new Token(Kind.END, line, "", null);
      case StreamEnd -> new Token(Kind.END_OF_TEXT, line, "", null);
      default -> null;
    };
  }
}
