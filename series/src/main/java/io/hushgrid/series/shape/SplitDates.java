package io.hushgrid.series.shape;

import io.hushgrid.series.Choices;
import io.hushgrid.series.table.Header;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.Table;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Joins columns of year, month and day into one of dates. */
final class SplitDates {
  private static final Pattern YEAR_NUMBER = Pattern.compile("(19|20)\\d\\d");
  private static final Pattern SMALL_NUMBER = Pattern.compile("0?[1-9]|[12]\\d|3[01]");
  private static final List<Pattern> NAMES =
      Stream.of(
              "year|yr|yyyy|jahr|año|ano|année|annee|anno|jaar|år|rok",
              "month|mon?|mm|monat|mes|mês|mois|mese|maand|måned|månad",
              "day|dy|dd|tag|día|dia|jour|giorno|dag")
          .map(words -> Pattern.compile("(?iu)#?\\s*(?:" + words + ")(?: ?\\(.*\\))?"))
          .toList();

  private SplitDates() {}

  /** Where a year stands before or behind two numbers that may be a month and a day, or -1. */
  static int columnIn(Row row) {
    for (int i = 0; i + 3 < row.cells().size(); i++) {
      if (SMALL_NUMBER.matcher(row.cell(i + 1)).matches()
          && (isYearAndDay(row.cell(i), row.cell(i + 2))
              || isYearAndDay(row.cell(i + 2), row.cell(i)))) {
        return i;
      }
    }
    return -1;
  }

  private static boolean isYearAndDay(String year, String day) {
    return YEAR_NUMBER.matcher(year).matches() && SMALL_NUMBER.matcher(day).matches();
  }

  /**
   * The table with its dates in the year's column. With no header, year, month and day must come
   * first.
   */
  static Table joined(Table table, Choices choices) {
    Header header = table.header();
    List<Integer> parts =
        NAMES.stream()
            .flatMap(
                name ->
                    table.columns(column -> name.matcher(header.name(column)).matches()).stream()
                        .limit(1))
            .toList();
    boolean unnamed =
        parts.isEmpty()
            && header.line() == 0
            && header.names().size() > 3
            && table.isMostly(0, YEAR_NUMBER.asMatchPredicate());
    if (parts.size() < NAMES.size() && !unnamed) {
      return table;
    }
    List<Integer> columns = unnamed ? List.of(0, 1, 2) : parts;
    boolean counted =
        unnamed && header.names().size() > 4 && table.isMostly(3, cell -> cell.matches("\\d{1,3}"));
    if (unnamed) {
      choices.guess(
          "the first columns are taken as year, month"
              + (counted ? ", day and period" : " and day"),
          "add a header to settle it");
    }
    String name = columns.stream().map(header::name).collect(Collectors.joining(" + "));
    return table.reshaped(
        table.layout().titles(),
        header.renamed(
            column -> column == columns.get(0) ? name : counted && column == 3 ? "Period" : null),
        row -> {
          String date = columns.stream().map(row::cell).collect(Collectors.joining("-"));
          return List.of(
              row.map(
                  (column, cell) ->
                      columns.get(0).equals(column) ? date : columns.contains(column) ? "" : cell));
        });
  }
}
