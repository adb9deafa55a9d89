package io.hushgrid.series.document;

import io.hushgrid.series.BadInputException;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.TextSource;
import io.hushgrid.series.Wording;
import io.hushgrid.series.document.Tokens.Kind;
import io.hushgrid.series.document.Tokens.Token;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Builds the tree of a JSON or YAML document, within the limits on nesting, size and aliases. */
public final class Document {
  private record Anchored(Node node, long values) {}

  private final String file;
  private final Tokens tokens;
  private final @Nullable String streamedKey;
  private final Consumer<Value> streamed;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private long values;
  private long aliasedValues;

  private Document(
      String file, Tokens tokens, @Nullable String streamedKey, Consumer<Value> streamed) {
    this.file = file;
    this.tokens = tokens;
    this.streamedKey = streamedKey;
    this.streamed = streamed;
  }

  /** Reads a whole document. */
  public static Value read(TextSource source) {
    return read(source, null, item -> {});
  }

  /**
   * Reads a document, but hands over the items of the list under one top-level key as they come and
   * leaves that list empty, so that a long one is never in memory.
   */
  public static Value read(
      TextSource source, @Nullable String streamedKey, Consumer<Value> streamed) {
    try (Reader reader = source.open()) {
      String file = source.name();
      Tokens tokens = isJson(source) ? new JsonTokens(file, reader) : new YamlTokens(file, reader);
      return new Document(file, tokens, streamedKey, streamed).root();
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  /** Reads JSON whatever its file is called. Several documents in a row count as a list. */
  static Node readJson(TextSource source) {
    try (Reader reader = source.open()) {
      Tokens tokens = new JsonTokens(source.name(), reader);
      Document document = new Document(source.name(), tokens, null, item -> {});
      List<Node> roots = new ArrayList<>();
      for (Token token = tokens.next(); token.kind() != Kind.END_OF_TEXT; token = tokens.next()) {
        roots.add(document.node(token, 0));
      }
      return roots.size() == 1 ? roots.get(0) : new Node.Sequence(1, roots);
    } catch (IOException e) {
      throw source.unreadable(e);
    }
  }

  static boolean isJson(TextSource source) {
    String head = source.start();
    return head.matches("(?s)(\\[\\s*)?\\{\\s*\".*")
        ? !source.endsWith(".yaml") && !source.endsWith(".yml")
        : source.endsWith(".json");
  }

  private Value root() throws IOException {
    Token first = tokens.next();
    if (first.kind() == Kind.END_OF_TEXT) {
      throw BadInputException.in(file, "it is empty; write a JSON or YAML document in it");
    }
    Node root = node(first, 0);
    Token after = tokens.next();
    while (after.kind() == Kind.EMPTY) {
      after = tokens.next();
    }
    if (after.kind() != Kind.END_OF_TEXT) {
      throw BadInputException.at(file, after.line(), "a second document starts here; keep one");
    }
    return new Value(file, "", "", root);
  }

  private Node node(Token token, int depth) throws IOException {
    if (depth > InputLimits.MAX_NESTING) {
      throw refuse(token, "nested deeper than the limit of " + InputLimits.MAX_NESTING + " levels");
    }
    long before = values;
    count(token, 1);
    Node node =
        switch (token.kind()) {
          case SCALAR -> new Node.Scalar(token.line(), token.text());
          case EMPTY -> new Node.Empty(token.line(), token.text().isEmpty());
          case LIST -> sequence(token, depth);
          case OBJECT -> mapping(token, depth);
          case ALIAS -> alias(token);
          case END, END_OF_TEXT -> throw refuse(token, "the document ends too early");
        };
    if (token.anchor() != null) {
      anchors.put(token.anchor(), new Anchored(node, values - before));
    }
    return node;
  }

  private Node sequence(Token start, int depth) throws IOException {
    List<Node> items = new ArrayList<>();
    for (Token token = tokens.next(); token.kind() != Kind.END; token = tokens.next()) {
      items.add(node(token, depth + 1));
    }
    return new Node.Sequence(start.line(), items);
  }

  private Node stream(Token start, String key) throws IOException {
    long before = values;
    for (Token token = tokens.next(); token.kind() != Kind.END; token = tokens.next()) {
      streamed.accept(new Value(file, "", key, node(token, 2)));
      values = before;
    }
    return new Node.Sequence(start.line(), List.of());
  }

  private Node mapping(Token start, int depth) throws IOException {
    Map<String, Node> entries = new LinkedHashMap<>();
    for (Token key = tokens.next(); key.kind() != Kind.END; key = tokens.next()) {
      if (key.kind() != Kind.SCALAR) {
        throw refuse(key, "a key must be a plain name");
      }
      Node earlier = entries.get(key.text());
      if (earlier != null) {
        throw refuse(
            key,
            "the key "
                + Wording.quote(key.text())
                + " also stands on line "
                + earlier.line()
                + "; keep one");
      }
      Token value = tokens.next();
      boolean streams = depth == 0 && value.kind() == Kind.LIST && key.text().equals(streamedKey);
      entries.put(key.text(), streams ? stream(value, key.text()) : node(value, depth + 1));
    }
    Node merged = entries.remove("<<");
    if (merged != null) {
      for (Node defaults : merged instanceof Node.Sequence list ? list.items() : List.of(merged)) {
        if (!(defaults instanceof Node.Mapping other)) {
          throw BadInputException.at(file, merged.line(), "<< merges only objects");
        }
        other.entries().forEach(entries::putIfAbsent);
      }
    }
    return new Node.Mapping(start.line(), entries);
  }

  private Node alias(Token token) {
    Anchored anchored = anchors.get(token.text());
    if (anchored == null) {
      throw refuse(
          token, "the alias " + Wording.quote(token.text()) + " has no complete anchor before it");
    }
    aliasedValues += anchored.values();
    if (aliasedValues > InputLimits.MAX_ALIASED_VALUES) {
      throw refuse(
          token,
          "aliases repeat more than the limit of " + InputLimits.MAX_ALIASED_VALUES + " values");
    }
    count(token, anchored.values());
    return anchored.node();
  }

  private void count(Token token, long more) {
    values += more;
    if (values > InputLimits.MAX_VALUES) {
      throw refuse(
          token,
          "more than the limit of "
              + InputLimits.MAX_VALUES
              + " values in one grid, agent or JSON table, counting what aliases repeat");
    }
  }

  private BadInputException refuse(Token token, String problem) {
    return BadInputException.at(file, token.line(), problem);
  }
}
