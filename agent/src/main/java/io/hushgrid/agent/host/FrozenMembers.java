package io.hushgrid.agent.host;

import io.hushgrid.agent.device.Device;
import io.hushgrid.agent.device.Household;
import io.hushgrid.agent.device.RunConditions;
import io.hushgrid.agent.device.flexible.Flexible;
import io.hushgrid.agent.household.Households;
import io.hushgrid.agent.member.Member;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.message.Horizon;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Stores what members and their households are as they enrol in a run, and reads that back. */
final class FrozenMembers {
  static final BlobFormat<Enrolment> ENROLMENT = new BlobFormat<>(Enrolment.class, "enrolment", 3);

  /** The most households in one blob of a pool. */
  private static final int PART = 2048;

  /** A blob has either members, or some of one pool's households. */
  record Enrolment(List<Frozen> agents, List<Pooled> households) {}

  record Frozen(
      Bytes agent,
      Bytes runSecret,
      boolean usable,
      List<Device> devices,
      int parts,
      double peakKw,
      Bytes following,
      double[] standingKw,
      MeteredPeriods.@Nullable Metered metered) {
    @Override
    public String toString() {
      return "Frozen[hidden]";
    }
  }

  record Pooled(String id, boolean usable, List<Device> devices) {
    Households.Frozen thawed() {
      return new Households.Frozen(new Household(id, devices), usable);
    }

    @Override
    public String toString() {
      return "Pooled[hidden]";
    }
  }

  /** An agent's devices, or what it goes on drawing and why those cannot be used. */
  private record Read(String id, List<Device> devices, @Nullable RuntimeException problem) {}

  private final HostContext context;
  private final RunState run;
  private final String name;
  private final Horizon horizon;

  /** The members of the batch that is stored under this name. */
  FrozenMembers(HostContext context, RunState run, String name) {
    this.context = context;
    this.run = run;
    this.name = name;
    horizon = run.announcement().grid().horizon();
  }

  /**
   * Stores a fresh run key and the present devices of each member. The members' own blob is last.
   */
  void store(List<HostedMember> members) {
    List<MeteredPeriods.Metered> metered =
        run.announcement().terms().purpose() == Purpose.METERING
            ? new MeteredPeriods(context, horizon).freeze(members)
            : List.of();
    List<Frozen> frozen =
        IntStream.range(0, members.size())
            .mapToObj(
                index ->
                    metered.isEmpty()
                        ? freeze(members.get(index), index)
                        : withoutDevices(members.get(index), metered.get(index)))
            .toList();
    ENROLMENT.write(context.vault(), name, new Enrolment(frozen, List.of()));
  }

  private Frozen withoutDevices(HostedMember member, MeteredPeriods.Metered answer) {
    return new Frozen(
        member.key(),
        Member.newRunSecret(context.random()),
        true,
        List.of(),
        0,
        0,
        Bytes.EMPTY,
        new double[0],
        answer);
  }

  private Frozen freeze(HostedMember member, int index) {
    Bytes secret = Member.newRunSecret(context.random());
    ConfirmedTotals.Standing standing =
        run.protocol().hasStandingTotals()
            ? context.confirmed().of(member, horizon)
            : ConfirmedTotals.Standing.NOTHING;
    if (!member.isPool()) {
      Pooled own = freeze(List.of(member.id())).get(0);
      return new Frozen(
          member.key(),
          secret,
          own.usable,
          own.devices,
          0,
          0,
          standing.following(),
          standing.kw(),
          null);
    }
    List<String> ids = member.agentIds(context.devices());
    RunConditions conditions = context.conditionsOf(run);
    int parts = 0;
    double peakKw = 0;
    for (int first = 0; first < ids.size(); first += PART) {
      List<Pooled> part = freeze(ids.subList(first, Math.min(ids.size(), first + PART)));
      peakKw +=
          context
              .workers()
              .over(part)
              .mapToDouble(one -> one.thawed().household().peakKw(conditions))
              .sum();
      ENROLMENT.write(context.vault(), partName(index, parts++), new Enrolment(List.of(), part));
    }
    context.listener().poolEnrolled(run.runId(), member.id(), ids.size(), peakKw);
    return new Frozen(
        member.key(),
        secret,
        true,
        List.of(),
        parts,
        peakKw,
        standing.following(),
        standing.kw(),
        null);
  }

  /**
   * An agent with unusable devices still takes part: staying away would say something about them.
   */
  private List<Pooled> freeze(List<String> ids) {
    List<Read> read = ids.stream().map(this::read).toList();
    return context.workers().over(read).map(this::checked).toList().stream()
        .map(
            one ->
                one.problem == null
                    ? new Pooled(one.id, true, one.devices)
                    : standingIn(one.id, one.problem))
        .toList();
  }

  private Read read(String id) {
    try {
      return new Read(
          id, List.copyOf(context.devices().devicesFor(id, context.conditionsOf(run))), null);
    } catch (RuntimeException e) {
      return new Read(id, List.of(), e);
    }
  }

  private Read checked(Read one) {
    try {
      new Household(one.id, one.devices).check(horizon);
      return one;
    } catch (RuntimeException e) {
      return new Read(one.id, List.of(), e);
    }
  }

  /** Such an agent keeps its last schedule, so the plan must leave room for that. */
  private Pooled standingIn(String id, RuntimeException problem) {
    context.listener().devicesUnusable(run.runId(), id, problem);
    double[] kw = context.devices().standingKw(id, horizon);
    return new Pooled(
        id,
        false,
        Arrays.stream(kw).allMatch(value -> value == 0)
            ? List.of()
            : List.of(new Flexible("standing", kw, kw, Arrays.stream(kw).sum() * horizon.hours())));
  }

  /** The members as they were stored, if they were. */
  Optional<List<Frozen>> load() {
    return ENROLMENT.read(context.vault(), name).map(Enrolment::agents);
  }

  /** The households of the member at an index. */
  List<Households.Frozen> householdsOf(HostedMember member, int index, Frozen frozen) {
    if (!member.isPool()) {
      return List.of(new Pooled(member.id(), frozen.usable, frozen.devices).thawed());
    }
    return context
        .workers()
        .over(IntStream.range(0, frozen.parts).boxed().toList())
        .flatMap(
            part ->
                ENROLMENT
                    .read(context.vault(), partName(index, part))
                    .orElseThrow(
                        () ->
                            new IllegalStateException(
                                "the agents' vault has lost " + partName(index, part)))
                    .households
                    .stream())
        .map(Pooled::thawed)
        .toList();
  }

  private String partName(int index, int part) {
    return name + "-" + index + "-" + part;
  }
}
