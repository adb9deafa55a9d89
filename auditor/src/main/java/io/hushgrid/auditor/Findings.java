package io.hushgrid.auditor;

import io.hushgrid.result.ReportWording;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What an audit has verified so far. */
final class Findings {
  /** What is counted, under its name in JSON and in words. */
  enum Count {
    SIGNATURES("signatures", "signature"),
    CHAINED("chainedRecords", "record"),
    DUPLICATES("duplicates", "duplicate"),
    CERTIFICATES("certificates", "block certificate"),
    COHORTS("cohorts", "cohort"),
    SHARES("shares", "masked share"),
    SUMS("sums", "sum"),
    CUTS("cuts", "cut");

    final String key;
    final String noun;

    Count(String key, String noun) {
      this.key = key;
      this.noun = noun;
    }
  }

  private final Map<Count, Long> counts = new EnumMap<>(Count.class);
  private final List<String> statements = new ArrayList<>();

  void add(Count count, long more) {
    counts.merge(count, more, Long::sum);
  }

  /** Notes what was verified, from a template as a {@link Flaw} has. */
  void state(String verified, Object... values) {
    statements.add(Flaw.words(verified, values));
  }

  Map<String, Long> counts() {
    Map<String, Long> named = new LinkedHashMap<>();
    for (Count count : Count.values()) {
      named.put(count.key, of(count));
    }
    return Collections.unmodifiableMap(named);
  }

  List<String> statements() {
    List<String> all = new ArrayList<>();
    all.add(
        "%s, and %s in the operator's hash chains"
            .formatted(words(Count.SIGNATURES), words(Count.CHAINED)));
    all.add(
        "%s and every member's run key, in %s"
            .formatted(words(Count.CERTIFICATES), words(Count.COHORTS)));
    all.add(words(Count.SUMS) + " added up again, from " + words(Count.SHARES));
    all.add(words(Count.CUTS) + " derived again from the sums");
    all.addAll(statements);
    return List.copyOf(all);
  }

  private long of(Count count) {
    return counts.getOrDefault(count, 0L);
  }

  private String words(Count count) {
    return ReportWording.count(of(count), count.noun);
  }
}
