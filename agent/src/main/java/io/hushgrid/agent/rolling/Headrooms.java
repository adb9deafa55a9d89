package io.hushgrid.agent.rolling;

import io.hushgrid.agent.host.BlobFormat;
import io.hushgrid.agent.host.DeviceSource;
import io.hushgrid.agent.host.HostedMember;
import io.hushgrid.agent.host.Vault;
import io.hushgrid.schemas.AvroName;
import io.hushgrid.schemas.message.Horizon;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The headroom of a host's members, and how their cars take it up. One thread at a time may use it.
 */
final class Headrooms {
  static final BlobFormat<Stored> FORMAT = new BlobFormat<>(Stored.class, "headroom", 1);

  @AvroName("Headrooms")
  record Stored(List<Headroom> members) {}

  private final DeviceSource source;
  private final StoredByAgent<Stored, Headroom> stored;

  /** A pool's is read for each of its households. */
  private final Map<String, Headroom> ofPools = new HashMap<>();

  private boolean driverWins;

  /**
   * While some households have yet to take up a new plan, what they give up may be of the old one.
   */
  private boolean adopting;

  Headrooms(DeviceSource source, Vault vault, AgentShelf shelf) {
    this.source = source;
    stored =
        new StoredByAgent<>(
            vault,
            shelf,
            FORMAT,
            32,
            blob -> blob.members.stream().collect(Collectors.groupingBy(Headroom::member)),
            lists -> new Stored(lists.values().stream().flatMap(List::stream).toList()));
  }

  void letDriversWin() {
    driverWins = true;
  }

  /** That of the member that answers for an agent. */
  Headroom of(String agentId) {
    return ofMember(source.poolOf(agentId).map(HostedMember::nameOfPool).orElse(agentId));
  }

  private Headroom ofMember(String name) {
    return HostedMember.namesPool(name) ? ofPools.computeIfAbsent(name, this::read) : read(name);
  }

  private Headroom read(String name) {
    return stored.of(name).stream().findAny().orElse(new Headroom(name, List.of()));
  }

  /** Takes a new plan's, which each household must then take up. */
  void give(Horizon horizon, Map<String, double[]> kw, Instant now) {
    put(
        kw.entrySet().stream()
            .map(own -> ofMember(own.getKey()).given(horizon, own.getValue(), now)));
    adopting = true;
  }

  /** Takes note that every household has. */
  void takenUp() {
    adopting = false;
  }

  private void put(Stream<Headroom> changed) {
    Map<String, List<Headroom>> byMember =
        changed.collect(Collectors.toMap(Headroom::member, List::of));
    ofPools.keySet().removeAll(byMember.keySet());
    stored.put(byMember);
  }

  /** Some changes to households, which count together or not at all. */
  final class Changes {
    private final Map<String, Headroom> changed = new HashMap<>();
    private final Instant now;
    private final boolean ofPlan;

    /**
     * No changes yet.
     *
     * @param ofPlan whether they take up a new plan
     */
    Changes(Instant now, boolean ofPlan) {
      this.now = now;
      this.ofPlan = ofPlan;
    }

    /**
     * Tells a household's cars what to draw from some time on, within what is theirs and what is
     * spare.
     *
     * @param theirs what its cars may count on: their part of a new plan, or their courses before a
     *     change
     */
    void plan(TrackedDevices home, PowerOverTime theirs, Instant from, Instant until) {
      Headroom left = changed.getOrDefault(home.headroom().member(), home.headroom());
      long nowMs = now.toEpochMilli();
      if (left.untilMs() > nowMs) {
        PowerOverTime owed = theirs.less(home.courses());
        home.tell(
            courses -> left.limitOn(courses, owed, nowMs),
            driverWins,
            from,
            now,
            Collections.min(List.of(until, Instant.ofEpochMilli(left.untilMs()))));
        changed.put(
            left.member(), left.after(theirs.less(home.courses()), nowMs, ofPlan || !adopting));
      }
    }

    /**
     * Stores them, and the households' tracks. After a crash in between, less is spare and never
     * more.
     */
    void store(Runnable tracks) {
      put(
          changed.values().stream()
              .filter(left -> !HostedMember.namesPool(left.member()))
              .map(left -> read(left.member()).leastWith(left)));
      tracks.run();
      put(changed.values().stream());
    }
  }
}
