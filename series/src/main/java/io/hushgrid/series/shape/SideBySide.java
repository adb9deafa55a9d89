package io.hushgrid.series.shape;

import io.hushgrid.series.Choices;
import io.hushgrid.series.table.Header;
import io.hushgrid.series.table.Numbers;
import io.hushgrid.series.table.Row;
import io.hushgrid.series.table.Table;
import io.hushgrid.series.time.Span;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Picks one of several tables that stand side by side, each with times of its own. */
final class SideBySide {
  private record Block(int from, int to, Duration step) {
    boolean has(int column) {
      return column >= from && column < to;
    }
  }

  private SideBySide() {}

  /**
   * The table with every cell emptied that is not of the part with this column: the finest, if
   * several have it.
   */
  static Table one(Table table, @Nullable String column, Choices choices) {
    List<Block> blocks = blocks(table);
    List<Integer> named = column == null ? List.of() : table.header().search(column);
    List<Block> fitting =
        blocks.stream()
            .filter(block -> column == null || named.stream().anyMatch(block::has))
            .sorted(Comparator.comparing(Block::step))
            .toList();
    if (blocks.size() < 2
        || fitting.isEmpty()
        || (fitting.size() > 1 && fitting.get(0).step.equals(fitting.get(1).step))) {
      return table;
    }
    Block block = fitting.get(0);
    String which = "the table from column " + (block.from + 1) + " on";
    if (fitting.size() > 1) {
      choices.guess(
          "of those side by side, " + which + " is read, as it is the finest",
          "to settle it, set column to a number, as in \"column " + block.to + "\"");
    } else {
      choices.certain(which);
    }
    Function<Row, Row> cut = row -> row.map((at, cell) -> block.has(at) ? cell : "");
    List<Row> titles =
        table.layout().titles().stream().map(cut).filter(row -> !row.cells().isEmpty()).toList();
    return table.reshaped(
        titles.isEmpty() ? table.layout().titles() : titles,
        table.header().renamed(at -> block.has(at) ? null : ""),
        row -> List.of(cut.apply(row)));
  }

  // A table starts where, after some values, dates come again under a header like that of the
  // first.
  private static List<Block> blocks(Table table) {
    List<Integer> dates = table.columns(column -> TimeHeaders.holdsDates(table, column));
    List<Integer> starts = new ArrayList<>();
    for (int column : dates) {
      if (starts.isEmpty()
          || (isLike(table.header(), starts.get(0), column)
              && IntStream.range(starts.get(starts.size() - 1), column)
                  .anyMatch(
                      between ->
                          !dates.contains(between)
                              && table.isMostly(between, Numbers::isNumber)))) {
        starts.add(column);
      }
    }
    List<Block> blocks = new ArrayList<>();
    for (int i = 0; starts.size() > 1 && i < starts.size(); i++) {
      int to = i + 1 < starts.size() ? starts.get(i + 1) : table.header().names().size();
      blocks.add(new Block(i == 0 ? 0 : starts.get(i), to, step(table, starts.get(i))));
    }
    return blocks;
  }

  private static boolean isLike(Header header, int first, int other) {
    String one = header.names().get(first);
    String two = header.names().get(other);
    return TimeHeaders.isEnd(one) == TimeHeaders.isEnd(two)
        && !TimeHeaders.isOfPublication(two)
        && one.replaceFirst("(?s)\\P{L}.*", "")
            .equalsIgnoreCase(two.replaceFirst("(?s)\\P{L}.*", ""));
  }

  // Dates that come again and again have their clock in another column, and so the shortest step.
  private static Duration step(Table table, int column) {
    List<LocalDateTime> times =
        table.sample(column).stream()
            .map(Span::parse)
            .filter(Objects::nonNull)
            .map(span -> span.start().likely())
            .toList();
    return IntStream.range(1, times.size())
        .mapToObj(i -> Duration.between(times.get(i - 1), times.get(i)).abs())
        .sorted()
        .skip(Math.max(0, times.size() - 2) / 2)
        .findFirst()
        .orElse(Duration.ofDays(366));
  }
}
