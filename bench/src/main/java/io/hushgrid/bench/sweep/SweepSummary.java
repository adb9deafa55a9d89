package io.hushgrid.bench.sweep;

import io.hushgrid.problems.sweep.Tag;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * What a whole sweep shows.
 *
 * @param all Its problems, of which there is at least one.
 */
record SweepSummary(List<Swept> all) {
  private static final int LEAST_PERCENT = 99;

  /** Whether enough passed, and none said anything untrue. */
  boolean holds() {
    return 100 * passes(all) >= (long) LEAST_PERCENT * all.size()
        && all.stream().noneMatch(swept -> swept.grade().isUntrue());
  }

  void print(PrintWriter out) {
    out.printf(
        Locale.ROOT,
        "%d of %d pass (%.1f%%)%n",
        passes(all),
        all.size(),
        100.0 * passes(all) / all.size());
    for (Grade grade : Grade.values()) {
      List<Long> seeds =
          all.stream()
              .filter(swept -> swept.grade() == grade)
              .map(swept -> swept.recipe().seed())
              .toList();
      if (grade != Grade.PASS && !seeds.isEmpty()) {
        out.printf(
            Locale.ROOT,
            "  %s, %d: %s%n",
            grade.label(),
            seeds.size(),
            seeds.stream().map(String::valueOf).collect(Collectors.joining(" ")));
      }
    }
    StringJoiner byTag = new StringJoiner(", ", "Misses by tag: ", "").setEmptyValue("No misses");
    for (Tag tag : Tag.values()) {
      List<Swept> tagged = all.stream().filter(swept -> swept.recipe().has(tag)).toList();
      if (passes(tagged) < tagged.size()) {
        byTag.add(tag.label() + " " + (tagged.size() - passes(tagged)) + "/" + tagged.size());
      }
    }
    out.println(byTag);
    int[] rounds =
        all.stream()
            .map(Swept::claim)
            .filter(Objects::nonNull)
            .mapToInt(Claim::rounds)
            .sorted()
            .toArray();
    if (rounds.length > 0) {
      out.printf(
          Locale.ROOT,
          "Rounds: median %d, 90th percentile %d, most %d%n",
          rounds[(rounds.length - 1) / 2],
          rounds[(9 * rounds.length - 1) / 10],
          rounds[rounds.length - 1]);
    }
    out.printf(
        Locale.ROOT,
        "Seconds over all threads: %.0f planning, %.0f sizing and judging%n",
        all.stream().mapToDouble(Swept::plannerSeconds).sum(),
        all.stream().mapToDouble(Swept::referenceSeconds).sum());
  }

  private static long passes(List<Swept> some) {
    return some.stream().filter(swept -> swept.grade() == Grade.PASS).count();
  }
}
