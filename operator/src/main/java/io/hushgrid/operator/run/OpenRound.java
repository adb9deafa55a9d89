package io.hushgrid.operator.run;

import io.hushgrid.planning.method.Answer;
import io.hushgrid.planning.method.FleetAnswers;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Wave;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** One round's queries to the groups, and the totals that have come for them. */
final class OpenRound {
  final int number;
  final Map<Integer, Recorded<Query>> queries = new TreeMap<>();
  final Map<Integer, List<Wave>> waves = new TreeMap<>();

  /** The wait for each group whose total has not come. */
  final Map<Integer, RoundTimeout> awaited = new TreeMap<>();

  private final Map<Integer, Answer> totals = new TreeMap<>();

  OpenRound(int number) {
    this.number = number;
  }

  void add(int group, Answer total) {
    totals.put(group, total);
  }

  FleetAnswers answers() {
    return new FleetAnswers(
        totals.values().stream()
            .collect(Collectors.groupingBy(Answer::node, TreeMap::new, Collectors.toList())),
        waves);
  }
}
