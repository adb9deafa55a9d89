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
  /** What is counted, under its name in JSON. */
  enum Count {
    SIGNATURES("signatures"),
    CHAINED("chainedRecords"),
    DUPLICATES("duplicates"),
    CERTIFICATES("certificates"),
    COHORTS("cohorts"),
    SHARES("shares"),
    SUMS("sums"),
    CUTS("cuts");

    final String key;

    Count(String key) {
      this.key = key;
    }
  }

  private final Map<Count, Long> counts = new EnumMap<>(Count.class);
  private final List<String> statements = new ArrayList<>();

  void add(Count count, long more) {
    counts.merge(count, more, Long::sum);
  }

  void state(String verified) {
    statements.add(verified);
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
        words(Count.SIGNATURES, "signature")
            + ", and "
            + words(Count.CHAINED, "record")
            + " in the operator's hash chains");
    all.add(
        words(Count.CERTIFICATES, "block certificate")
            + " and every member's run key, in "
            + words(Count.COHORTS, "cohort"));
    all.add(
        words(Count.SUMS, "sum") + " added up again, from " + words(Count.SHARES, "masked share"));
    all.add(words(Count.CUTS, "cut") + " derived again from the sums");
    all.addAll(statements);
    return List.copyOf(all);
  }

  private long of(Count count) {
    return counts.getOrDefault(count, 0L);
  }

  private String words(Count count, String noun) {
    return ReportWording.count(of(count), noun);
  }
}
