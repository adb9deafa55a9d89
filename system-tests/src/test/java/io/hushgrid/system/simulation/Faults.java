package io.hushgrid.system.simulation;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.SignedRunKey;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** The faults of a simulation, and its one lying agent. */
final class Faults {
  private static final List<Logs.Log> LOGS =
      Logs.of(
          Topic.ROUNDS,
          Topic.GROUPS,
          Topic.ENROLMENTS,
          Topic.SHARES,
          Topic.SUMS,
          Topic.CUTS,
          Topic.PLANS);
  private static final Envelope OVERSIZED =
      new Envelope(
          Topic.SHARES,
          Topic.SHARES.codec().schema(),
          Bytes.adopt(new byte[Envelope.MAX_BODY_BYTES + 1]),
          Bytes.EMPTY,
          Bytes.EMPTY);

  private final Simulation world;
  private final Random random;
  private final SigningKey stranger;
  private final SigningKey liar;
  private final int lieInRound;
  private final boolean lieFirst;
  private int left;

  /** Agents whose shares never arrive. */
  final Set<Bytes> silenced = new HashSet<>();

  /** How many enrolments went out with a copied run key. */
  int copies;

  /** How many enrolments went out with more households than their certificate allows. */
  int falseCounts;

  /** What the liar adds to each of its answers, beside any lie of the scenario. */
  BiConsumer<Question, long[]> bend;

  /** How many shares went out for a round that had not been asked. */
  int farShares;

  Faults(Simulation world, SigningKey liar) {
    this.world = world;
    this.liar = liar;
    random = world.random;
    stranger = SigningKey.generate(world.secrets);
    left = world.scenario.faults();
    lieInRound = random.nextInt(1, 4);
    lieFirst = random.nextBoolean();
  }

  void allow(int faults) {
    left = faults;
  }

  /**
   * Recovery is hardest just after the cohort has been sealed again, which chance alone seldom
   * hits.
   */
  void sealedAgain() {
    left += world.scenario.faults() / 2;
  }

  boolean isSpent() {
    return left == 0;
  }

  void strike(List<SimulatedProcess> nodes) {
    left--;
    SimulatedProcess node = nodes.get(random.nextInt(nodes.size()));
    // Long outages outlast the deadlines, so agents drop out.
    Duration away =
        Duration.ofMillis(
            random.nextInt(4) > 0 ? random.nextInt(500) : random.nextInt(5_000, 25_000));
    Logs.Log log = LOGS.get(random.nextInt(LOGS.size()));
    switch (random.nextInt(8)) {
      case 0 -> node.kill(away);
      case 1, 2 -> node.arm(random.nextInt(8), away);
      case 3 -> node.cutOff(away);
      case 4 -> node.stall(log, away);
      case 5 -> node.rewind();
      default ->
          IntStream.range(0, 3).forEach(unused -> litter(LOGS.get(random.nextInt(LOGS.size()))));
    }
  }

  /**
   * Appends what anyone who can write to a topic could: a replay, a mangled or unsigned copy,
   * another's copy, or noise.
   */
  private void litter(Logs.Log log) {
    List<Envelope> held = world.logs.read(log);
    Topic<?> topic = log.topic();
    Envelope model =
        held.isEmpty()
            ? OVERSIZED
            : held.get(
                held.size()
                    - 1
                    - random.nextInt(
                        random.nextBoolean() ? Math.min(3, held.size()) : held.size()));
    if (model.equals(OVERSIZED)) {
      world.logs.append(OVERSIZED, 0);
      return;
    }
    byte[] body = model.body().toArray();
    body[random.nextInt(body.length)] ^= (byte) (1 << random.nextInt(8));
    Envelope mangled =
        new Envelope(topic, model.schema(), Bytes.adopt(body), model.signer(), model.signature());
    world.logs.append(
        switch (random.nextInt(6)) {
          case 0, 1 -> model;
          case 2 -> mangled;
          case 3 -> new Envelope(topic, model.schema(), model.body(), model.signer(), Bytes.EMPTY);
          case 4 -> signedByStranger(model);
          default -> signedByStranger(mangled);
        },
        log.partition());
  }

  private Envelope signedByStranger(Envelope record) {
    return new Envelope(
        record.topic(),
        record.schema(),
        record.body(),
        stranger.publicKey(),
        stranger.sign(record.digest()));
  }

  static Bytes withTopBitFlipped(Bytes runKey) {
    byte[] flipped = runKey.toArray();
    flipped[31] ^= (byte) 0x80;
    return Bytes.adopt(flipped);
  }

  /**
   * What goes out in place of a true enrolment: a run key that another has published, or too many
   * households.
   */
  Envelope falsify(Envelope record) {
    EnrolmentRecord own = record.peek(Topic.ENROLMENTS);
    if (!record.signer().equals(liar.publicKey())
        || !own.runId().equals(Simulation.FIRST_RUN)
        || !(own.event() instanceof SignedRunKey key)) {
      return record;
    }
    Bytes victim = world.invariants.seenRun(own.runId()).firstRunKey;
    Bytes runKey = key.key();
    int agents = key.agents();
    if (world.scenario.lie() == Scenario.Lie.COPIED_RUN_KEY
        && victim != null
        && !victim.equals(runKey)) {
      copies++;
      runKey = lieFirst ? victim : withTopBitFlipped(victim);
    } else if (world.scenario.lie() == Scenario.Lie.FALSE_COUNT && record.protocol().hasPools()) {
      falseCounts++;
      agents++;
    }
    SignedRunKey copy =
        world.credentials.get(0).sign(runKey, own.announcement(), agents, key.following());
    return Envelope.sign(
        Topic.ENROLMENTS, record.protocol(), Transcripts.with(own, "event", copy), liar);
  }

  /** What goes out in place of a true share. */
  List<Envelope> tamper(Envelope record) {
    if (silenced.contains(record.signer())) {
      return List.of();
    }
    Share share = record.peek(Topic.SHARES);
    if (bend != null && record.signer().equals(liar.publicKey())) {
      return List.of(bent(share, record.protocol()));
    }
    if (world.scenario.lie() == Scenario.Lie.NONE
        || world.scenario.lie() == Scenario.Lie.FALSE_COUNT
        || world.scenario.lie() == Scenario.Lie.COPIED_RUN_KEY
        || !record.signer().equals(liar.publicKey())
        || share.round() != lieInRound
        || !share.runId().equals(Simulation.FIRST_RUN)) {
      return List.of(record);
    }
    if (world.scenario.lie() == Scenario.Lie.FAR_ROUND) {
      farShares++;
      Share far = Transcripts.with(share, "round", lieFirst ? 99 : share.round() + 2);
      return List.of(Envelope.sign(Topic.SHARES, record.protocol(), far, liar), record);
    }
    byte[] noise = new byte[share.masked().length()];
    new Random(share.query().hashCode()).nextBytes(noise);
    Envelope lie =
        Envelope.sign(
            Topic.SHARES,
            record.protocol(),
            Transcripts.with(share, "masked", Bytes.adopt(noise)),
            liar);
    boolean counted = world.scenario.lie() == Scenario.Lie.GARBAGE || lieFirst;
    world.invariants.lied(share, counted);
    return world.scenario.lie() == Scenario.Lie.GARBAGE
        ? List.of(lie)
        : lieFirst ? List.of(lie, record) : List.of(record, lie);
  }

  /** What is added to a masked share is added to the answer under its mask. */
  private Envelope bent(Share share, Protocol protocol) {
    long[] entries = Entries.unpack(share.masked(), share.masked().length() / Long.BYTES);
    bend.accept(world.invariants.bent(share), entries);
    return Envelope.sign(
        Topic.SHARES, protocol, Transcripts.with(share, "masked", Entries.pack(entries)), liar);
  }
}
