package io.hushgrid.aggregator.sum;

import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.GroupOpened;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.SignedRunKey;
import io.hushgrid.schemas.message.Terms;
import io.hushgrid.schemas.message.Total;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One run's records, signed as an operator and its agents would sign them. */
public final class Script {
  public static final Instant START = Instant.parse("2025-05-12T10:00:00Z");
  public static final Duration LIFETIME = Duration.ofHours(6);
  public static final Duration DEADLINE = Duration.ofSeconds(30);
  public static final int PERIODS = 12;
  private static final SecureRandom RANDOM = new SecureRandom();

  public final SigningKey operator;
  public final SigningKey aggregator;
  public final String runId;
  private final List<SigningKey> members = new ArrayList<>();
  private final Map<Integer, Bytes> queries = new HashMap<>();
  private Protocol protocol = Protocol.V1;
  private int group;
  private Bytes previous = Bytes.EMPTY;
  private Bytes cohort = Bytes.EMPTY;

  public Script() {
    this("run", key(), key());
  }

  public Script(String runId, SigningKey operator, SigningKey aggregator) {
    this.runId = runId;
    this.operator = operator;
    this.aggregator = aggregator;
  }

  public static SigningKey key() {
    return SigningKey.generate(RANDOM);
  }

  public Envelope announce(int partitions) {
    double[] zero = new double[PERIODS];
    Grid grid =
        new Grid(
            new Horizon(START, Duration.ofHours(1), PERIODS, ZoneOffset.UTC),
            zero,
            zero,
            zero,
            null,
            List.of());
    Terms terms =
        new Terms(
            Method.CHAIN, 1e-6, 0.01, 0.1, Neighbours.AUTO, null, LIFETIME, LIFETIME, Protocol.V1);
    return say(
        new Announcement(
            START,
            START.plus(LIFETIME),
            grid,
            terms,
            Bytes.EMPTY,
            aggregator.publicKey(),
            partitions,
            0));
  }

  /** Begins a group's chain, and writes all that follows in protocol 2. */
  public Envelope openGroup(int number, int partitions, Instant expiresAt) {
    protocol = Protocol.V2;
    group = number;
    return say(
        new GroupOpened(expiresAt, PERIODS, aggregator.publicKey(), partitions, 1, DEADLINE));
  }

  /** Seals a cohort of new members, with one chunk of each size. */
  public List<Envelope> seal(int... sizes) {
    members.clear();
    List<Envelope> chunks = new ArrayList<>();
    for (int size : sizes) {
      List<SigningKey> keys = Stream.generate(Script::key).limit(size).toList();
      members.addAll(keys);
      Certificate block =
          new Certificate(
              "block", keys.stream().map(SigningKey::publicKey).toList(), START, Bytes.EMPTY);
      EnrolledBlock enrolled =
          new EnrolledBlock(
              block, Collections.nCopies(size, new SignedRunKey(Bytes.EMPTY, Bytes.EMPTY)));
      chunks.add(say(new CohortChunk(chunks.size(), sizes.length, List.of(enrolled))));
    }
    cohort = previous;
    return chunks;
  }

  public Envelope ask(int round) {
    Envelope query = say(new Query(round, cohort, new Confirmation(Bytes.EMPTY, false)));
    queries.putIfAbsent(round, query.digest());
    return query;
  }

  public Envelope end() {
    return say(Outcome.failed(START, "over"));
  }

  public Envelope say(RoundEvent event) {
    Envelope record =
        Envelope.sign(
            protocol.hasGroups() ? Topic.GROUPS : Topic.ROUNDS,
            protocol,
            new RoundRecord(runId, previous, Bytes.EMPTY, Bytes.EMPTY, event, group, List.of()),
            operator);
    previous = record.digest();
    return record;
  }

  /** A member's share has a 1 in its own place, so a sum shows who was counted and how often. */
  public Envelope share(int round, int place) {
    long[] entries = new long[PERIODS];
    entries[place] = 1;
    return share(round, place, entries, members.get(place));
  }

  public Envelope share(int round, int place, long[] entries, SigningKey signer) {
    return Envelope.sign(
        Topic.SHARES,
        protocol,
        new Share(
            runId,
            round,
            queries.getOrDefault(round, Bytes.EMPTY),
            place,
            Entries.pack(entries),
            group),
        signer);
  }

  public SigningKey member(int place) {
    return members.get(place);
  }

  public static Total everyoneOnce(int size) {
    return new Total(
        Entries.pack(
            IntStream.range(0, PERIODS).mapToLong(place -> place < size ? 1 : 0).toArray()));
  }
}
