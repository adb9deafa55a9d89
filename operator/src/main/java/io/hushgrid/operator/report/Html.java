package io.hushgrid.operator.report;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;

/** Pieces of a page. Each method says whether it takes text, which it escapes, or markup. */
final class Html {
  private Html() {}

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("'", "&#39;");
  }

  /** An element around a text. */
  static String text(String tag, String text) {
    return "<" + tag + ">" + escape(text) + "</" + tag + ">";
  }

  /** A section with a title and a lead, both text, above some markup. */
  static String section(String title, String lead, String markup) {
    return "<section>" + text("h2", title) + text("p", lead) + markup + "</section>\n";
  }

  /** One such element around each text. */
  static String each(String tag, List<String> texts) {
    return texts.stream().map(one -> text(tag, one)).collect(Collectors.joining());
  }

  /** A table of texts. */
  static String table(List<String> header, List<List<String>> rows) {
    return "<div class=\"wide\"><table><thead>"
        + row("th", header)
        + "</thead><tbody>"
        + rows.stream().map(cells -> row("td", cells)).collect(Collectors.joining())
        + "</tbody></table></div>";
  }

  private static String row(String tag, List<String> cells) {
    return "<tr>" + each(tag, cells) + "</tr>\n";
  }

  /** One headline figure, of three texts. */
  static String figure(String name, String value, String remark) {
    return "<div>%s<dd>%s%s</dd></div>"
        .formatted(text("dt", name), text("strong", value), escape(remark));
  }

  /** A page up to the start of its main part, with a title that is text. */
  static String head(String title) {
    try (InputStream css = requireNonNull(Html.class.getResourceAsStream("report.css"))) {
      return "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
          + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">"
          + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">"
          + text("title", "Hushgrid: " + title)
          + "<style>"
          + new String(css.readAllBytes(), StandardCharsets.UTF_8)
          + "</style></head><body><main>\n";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
