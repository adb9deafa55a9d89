package io.hushgrid.problems;

import static java.util.Objects.requireNonNull;

import io.hushgrid.agent.device.Flexibility;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.flex.DeviceSchedule;
import io.hushgrid.agent.flex.UnpackedQuestion;
import io.hushgrid.agent.model.Commitment;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.PlainSums;
import io.hushgrid.schemas.message.Disaggregation;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.schemas.message.Wave;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Households whose real devices answer one run in the clear. */
public final class PlainHouseholds implements PlainSums {
  private final List<Household> households;
  private final RunConditions conditions;
  private final Map<Integer, List<Integer>> byNode = new TreeMap<>();
  private final Flexibility[] agents;
  private final UnpackedQuestion[] settled;

  /** The fleet of a run on this grid, under these terms. */
  public PlainHouseholds(Grid grid, List<Household> households, Terms terms) {
    this.households = households;
    conditions = RunConditions.of(grid, terms, Duration.ZERO);
    agents = new Flexibility[households.size()];
    settled = new UnpackedQuestion[households.size()];
    for (int agent = 0; agent < agents.length; agent++) {
      int node = grid.nodeNumber(households.get(agent).node());
      byNode.computeIfAbsent(node, unused -> new ArrayList<>()).add(agent);
    }
  }

  @Override
  public Map<Integer, Integer> agentsByNode() {
    Map<Integer, Integer> sizes = new TreeMap<>();
    byNode.forEach((node, members) -> sizes.put(node, members.size()));
    return sizes;
  }

  @Override
  public void commit(int node, IntFunction<Optional<Wave>> waveOf) {
    List<Integer> members = at(node);
    FixedPoint unit = FixedPoint.forCohort(members.size());
    boolean few = members.size() < Waves.FEW_AGENTS;
    for (int place = 0; place < members.size(); place++) {
      int agent = members.get(place);
      Commitment commitment =
          waveOf
              .apply(place)
              .map(wave -> new Commitment(wave, few, 1_000_003L * agent + 1009L * wave.attempt()))
              .orElse(null);
      agents[agent] = households.get(agent).flexibility(conditions, unit, commitment);
    }
  }

  @Override
  public long[] answer(int node, Question question) {
    return sum(node, UnpackedQuestion.of(question, conditions.horizon().periods()));
  }

  @Override
  public long[] confirm(int node, Disaggregation part) {
    UnpackedQuestion unpacked = UnpackedQuestion.of(part, conditions.horizon().periods());
    at(node).forEach(agent -> settled[agent] = unpacked);
    return sum(node, unpacked);
  }

  /** Each household's schedules under the settlement that it confirmed last. */
  public List<List<DeviceSchedule>> schedules() {
    return IntStream.range(0, agents.length)
        .mapToObj(agent -> agents[agent].schedules(requireNonNull(settled[agent])))
        .toList();
  }

  private long[] sum(int node, UnpackedQuestion question) {
    return at(node).parallelStream()
        .map(agent -> agents[agent].answer(question))
        .reduce(
            (left, right) -> {
              Arrays.setAll(left, i -> left[i] + right[i]);
              return left;
            })
        .orElseThrow();
  }

  private List<Integer> at(int node) {
    return requireNonNull(byNode.get(node));
  }
}
