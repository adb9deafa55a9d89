package io.hushgrid.series.document;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The tokens that JSON and YAML have in common. */
interface Tokens {
  /** What a token is. Keys are scalars. */
  enum Kind {
    OBJECT,
    LIST,
    END,
    SCALAR,
    EMPTY,
    ALIAS,
    END_OF_TEXT
  }

  /** One token; the text is a scalar's content or an alias's name. */
  record Token(Kind kind, int line, String text, @Nullable String anchor) {}

  Token next() throws IOException;
}
