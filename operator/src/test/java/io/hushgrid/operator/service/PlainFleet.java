package io.hushgrid.operator.service;

import io.hushgrid.operator.run.ExpectedFleet;
import io.hushgrid.operator.run.Parties;
import io.hushgrid.protocol.Envelope;
import io.hushgrid.protocol.crypto.RunKey;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.protocol.query.Ordering;
import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.protocol.query.SurveyCodec;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Topic;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.EnrolmentClosed;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.SignedRunKey;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Survey;
import io.hushgrid.schemas.message.Tally;
import io.hushgrid.schemas.message.Total;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Stands in for the agents and the aggregator, with plain totals. In each period it can draw 0 to 4
 * kW, and over any horizon it needs 6 kW in all.
 */
public final class PlainFleet {
  public static final SigningKey AUTHORITY = key(1);
  public static final SigningKey OPERATOR = key(2);
  public static final SigningKey AGGREGATOR = key(3);
  public static final SigningKey AUDITOR = key(4);

  /**
   * The cheapest way to draw 6 kWh is 4 at a price of 1 and 2 at a price of 2. Drawing at once
   * costs 14.
   */
  public static final String GRID =
      """
      horizon: {start: "2030-01-01T12:00+01:00", step: PT1H, periods: 4}
      connection: {importPricePerKwh: [3, 1, 2, 4]}
      """;

  public static final double LEAST_COST = 8;

  private static final SecureRandom RANDOM = new SecureRandom();
  static final List<Credentials> AGENTS =
      new Authority(AUTHORITY).issue(4, 2, Instant.parse("2200-01-01T00:00:00Z"), RANDOM);
  static final List<Certificate> BLOCKS =
      AGENTS.stream().map(Credentials::certificate).distinct().toList();
  private static final FixedPoint UNIT = FixedPoint.forCohort(AGENTS.size());

  private final MemoryJournal journal;
  private final Deque<Envelope> unanswered = new ArrayDeque<>();
  private int allowance = Integer.MAX_VALUE;
  private int periods;
  private Plan settled;

  public PlainFleet(MemoryJournal journal) {
    this.journal = journal;
    journal.onRound(
        record -> {
          unanswered.add(record);
          answerWhatIsAllowed();
        });
  }

  public static SigningKey key(int seed) {
    byte[] secret = new byte[32];
    Arrays.fill(secret, (byte) seed);
    return SigningKey.fromSecret(secret);
  }

  public static Parties parties() {
    return new Parties(
        OPERATOR,
        new Trust(AUTHORITY.publicKey(), Set.of()),
        AGGREGATOR.publicKey(),
        1,
        1,
        ExpectedFleet.of(BLOCKS));
  }

  /** Answers so many more announcements and queries, and then falls silent. */
  public void allow(int answers) {
    synchronized (journal) {
      allowance = answers;
      answerWhatIsAllowed();
    }
  }

  public void allowAll() {
    allow(Integer.MAX_VALUE);
  }

  private void answerWhatIsAllowed() {
    while (allowance > 0 && !unanswered.isEmpty()) {
      Envelope envelope = unanswered.remove();
      RoundRecord record = envelope.peekRoundRecord();
      if (record.event() instanceof Announcement announcement) {
        allowance--;
        periods = announcement.grid().horizon().periods();
        for (Credentials agent : AGENTS) {
          SignedRunKey runKey = agent.sign(RunKey.generate(RANDOM).publicKey(), envelope.digest());
          journal.append(
              Envelope.sign(
                  Topic.ENROLMENTS,
                  envelope.protocol(),
                  new EnrolmentRecord(
                      record.runId(), envelope.digest(), agent.certificate(), runKey, 0),
                  agent.key()));
        }
        if (envelope.protocol().provesEnrolment()) {
          Tally list =
              new EnrolmentClosed(
                  BLOCKS.stream().map(Certificate::block).toList(),
                  AGENTS.size(),
                  true,
                  Bytes.EMPTY);
          journal.append(
              Envelope.sign(
                  Topic.SUMS,
                  envelope.protocol(),
                  new Sum(record.runId(), 0, envelope.digest(), list, 0),
                  AGGREGATOR));
        }
      } else if (record.event() instanceof Settlement settlement) {
        settled = settlement.plan();
      } else if (record.event() instanceof Query query) {
        allowance--;
        Total total =
            new Total(Entries.pack(answer(query.question()).mapToLong(UNIT::nearest).toArray()));
        journal.append(
            Envelope.sign(
                Topic.SUMS,
                envelope.protocol(),
                new Sum(record.runId(), query.round(), envelope.digest(), total, 0),
                AGGREGATOR));
      }
    }
  }

  private DoubleStream answer(Question question) {
    QuestionCodec codec = QuestionCodec.of(question, periods);
    if (question instanceof Survey survey) {
      SurveyCodec layout = codec.survey().orElseThrow();
      long[] head = new long[layout.head()];
      IntStream.range(0, periods).forEach(t -> layout.addPower(head, t, 0, 4));
      layout.addTotal(head, 6, 6);
      return DoubleStream.concat(
          DoubleStream.concat(Arrays.stream(head).asDoubleStream(), points(survey.orderings())),
          DoubleStream.of(new double[layout.length() - layout.tailStart()]));
    }
    if (codec instanceof PricesCodec prices) {
      // It does not respond to prices, and claims a curvature below zero.
      double[] tail = new double[prices.length() - prices.tailStart()];
      Arrays.fill(tail, prices.curvatureStart() - prices.tailStart(), tail.length, -1000);
      return DoubleStream.concat(
          points(Ordering.pack(List.of(Ordering.earliest(periods)))), DoubleStream.of(tail));
    }
    if (question instanceof ExtremePoints asked) {
      return points(asked.orderings());
    }
    return DoubleStream.of(Arrays.copyOf(settled.aggregateKw(), codec.length()));
  }

  private DoubleStream points(Bytes orderings) {
    return Ordering.unpack(orderings, periods).stream()
        .flatMapToDouble(
            ordering -> {
              int[] order =
                  IntStream.rangeClosed(0, periods)
                      .map(ordering::at)
                      .filter(t -> t < periods)
                      .toArray();
              double[] kw = new double[periods];
              kw[order[0]] = 4;
              kw[order[1]] = 2;
              return DoubleStream.of(kw);
            });
  }
}
