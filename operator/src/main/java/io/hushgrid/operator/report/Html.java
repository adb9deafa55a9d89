package io.hushgrid.operator.report;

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
}
