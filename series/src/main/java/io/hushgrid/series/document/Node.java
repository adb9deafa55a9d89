package io.hushgrid.series.document;

import java.util.List;
import java.util.Map;

/** A part of a document, with the line on which it starts. */
sealed interface Node {
  int line();

  /** A number, a word or a text, as it was written: what it means depends on its field. */
  record Scalar(int line, String text) implements Node {}

  /** A null or an absent key; or, if blank, a YAML key with nothing after it. */
  record Empty(int line, boolean blank) implements Node {}

  /** A list. */
  record Sequence(int line, List<Node> items) implements Node {}

  /** An object, in the order of its keys. */
  record Mapping(int line, Map<String, Node> entries) implements Node {}
}
