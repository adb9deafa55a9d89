package io.hushgrid.system.simulation;

import io.hushgrid.operator.run.Run;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.Role;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * One process: a role, its place in each partition, and what it has sent that is not yet committed.
 * It follows the rules of the real loop and publisher.
 */
final class SimulatedProcess {
  /** The process dies at once, wherever it is. */
  static final class Crash extends RuntimeException {
    private static final long serialVersionUID = 1L;

    Crash() {
      super("crash", null, false, false);
    }
  }

  /** A record on its way to a partition. */
  record Sent(Envelope record, int partition) {}

  /** What a process is made of. */
  interface Program {
    /** A fresh role, with only what is durable. */
    Role start(SimulatedProcess node);

    /** What really leaves the process when the role sends a record. */
    default List<Envelope> send(Envelope record) {
      return List.of(record);
    }
  }

  private final Simulation world;
  private final Program program;
  private final List<Logs.Log> first;
  private final List<Logs.Log> inputs;
  private final boolean transactional;
  private final Map<Logs.Log, Integer> positions = new HashMap<>();
  private final Map<Logs.Log, Integer> catchUpTo = new HashMap<>();
  private final List<Sent> inFlight = new ArrayList<>();
  private Role role;
  private Instant awayUntil = Instant.MIN;
  private final Map<Logs.Log, Instant> stalledUntil = new HashMap<>();
  private int fuse = -1;
  private Duration outage = Duration.ZERO;
  private boolean acted;

  /**
   * A process that has not started.
   *
   * @param first the partitions that it reads to their end, before any other, when it starts
   */
  SimulatedProcess(
      Simulation world,
      Program program,
      List<Logs.Log> first,
      List<Logs.Log> inputs,
      boolean transactional) {
    this.world = world;
    this.program = program;
    this.first = first;
    this.inputs = inputs;
    this.transactional = transactional;
  }

  /** Reads a little, acts if it has caught up, and gets some of what it sent committed. */
  void step() {
    if (isAway()) {
      return;
    }
    try {
      if (role == null) {
        start();
      }
      inputs.forEach(log -> read(log, world.random.nextInt(12)));
      if (inputs.stream().allMatch(log -> position(log) >= catchUpTo.get(log))) {
        role.act(
            (record, runId, partition) -> {
              burn();
              program.send(record).forEach(sent -> inFlight.add(new Sent(sent, partition)));
            });
        acted = true;
      }
      commit();
    } catch (Crash crash) {
      kill(outage);
    }
  }

  private void start() {
    positions.clear();
    inputs.forEach(log -> catchUpTo.put(log, world.logs.read(log).size()));
    role = program.start(this);
    first.forEach(stalledUntil::remove);
    first.forEach(log -> read(log, Integer.MAX_VALUE));
  }

  private void read(Logs.Log log, int most) {
    List<Envelope> records = world.logs.read(log);
    for (int i = 0; i < most && position(log) < records.size() && !isStalled(log); i++) {
      acted = false;
      try {
        role.observe(records.get(positions.merge(log, 1, Integer::sum) - 1));
      } catch (Rejection rejection) {
        world.setAside(rejection);
      }
    }
  }

  /** A transaction commits whole. Other records keep their order only within a partition. */
  private void commit() {
    Set<Logs.Log> held = new HashSet<>();
    if (transactional && !inFlight.isEmpty()) {
      burn();
    }
    for (Iterator<Sent> waiting = inFlight.iterator(); waiting.hasNext(); ) {
      Sent sent = waiting.next();
      Logs.Log log = new Logs.Log(sent.record.topic(), sent.partition);
      if (!transactional
          && (held.contains(log) || isStalled(log) || world.random.nextInt(6) == 0)) {
        held.add(log);
      } else {
        waiting.remove();
        world.commit(sent.record, sent.partition);
      }
    }
  }

  /** A point at which an armed crash may strike. */
  void burn() {
    if (fuse >= 0 && fuse-- == 0) {
      throw new Crash();
    }
  }

  /** Crashes the process in the middle of its work, after this many sends and writes. */
  void arm(int after, Duration down) {
    fuse = after;
    outage = down;
  }

  void disarm() {
    fuse = -1;
  }

  void kill(Duration down) {
    if (role instanceof Run run) {
      run.close();
    }
    role = null;
    acted = false;
    inFlight.clear();
    disarm();
    cutOff(down);
  }

  /** The process lives on, and reaches no broker. */
  void cutOff(Duration away) {
    awayUntil = world.instant().plus(away);
  }

  /** One partition's broker is out of this process's reach. */
  void stall(Logs.Log log, Duration away) {
    if (!first.contains(log) || inputs.contains(log)) {
      stalledUntil.put(log, world.instant().plus(away));
    }
  }

  /** Delivers the last few records of a partition again. */
  void rewind() {
    Logs.Log log = inputs.get(world.random.nextInt(inputs.size()));
    positions.put(log, Math.max(0, position(log) - world.random.nextInt(1, 6)));
  }

  private boolean isAway() {
    return world.instant().isBefore(awayUntil);
  }

  private boolean isStalled(Logs.Log log) {
    return world.instant().isBefore(stalledUntil.getOrDefault(log, Instant.MIN));
  }

  /** Whether no fault holds it back. */
  boolean isWell() {
    return role != null && !isAway() && stalledUntil.keySet().stream().noneMatch(this::isStalled);
  }

  /** Whether it has work that only its next step is needed for. */
  boolean isBusy() {
    return !isAway()
        && (role == null
            || inFlight.stream()
                .anyMatch(sent -> !isStalled(new Logs.Log(sent.record.topic(), sent.partition)))
            || inputs.stream()
                .anyMatch(log -> !isStalled(log) && position(log) < world.logs.read(log).size()));
  }

  boolean isSettled() {
    return isWell() && !isBusy() && acted;
  }

  private int position(Logs.Log log) {
    return positions.getOrDefault(log, 0);
  }
}
