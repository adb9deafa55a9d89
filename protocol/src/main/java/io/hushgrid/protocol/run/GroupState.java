package io.hushgrid.protocol.run;

import static java.util.Objects.requireNonNull;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.cohort.Cohort;
import io.hushgrid.protocol.cohort.Waves;
import io.hushgrid.protocol.query.CandidatesCodec;
import io.hushgrid.protocol.query.Mix;
import io.hushgrid.protocol.query.PricesCodec;
import io.hushgrid.protocol.query.QuestionCodec;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Candidates;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.Confirmation;
import io.hushgrid.schemas.message.Drawn;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.GroupClosed;
import io.hushgrid.schemas.message.GroupLeftOut;
import io.hushgrid.schemas.message.GroupOpened;
import io.hushgrid.schemas.message.HeldSchedules;
import io.hushgrid.schemas.message.LastIterate;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Projection;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Question;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Wave;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What the operator has said to one group in one run: its cohort, query and settlement. */
public final class GroupState {
  private final Announcement announcement;
  private final List<EnrolledBlock> blocks = new ArrayList<>();

  private final Map<List<Integer>, PricePoint> attempts = new HashMap<>();
  private GroupChain chain;
  private @Nullable Cohort cohort;
  private @Nullable Recorded<Query> query;
  private @Nullable Recorded<Settlement> settlement;
  private @Nullable Breach breach;
  private @Nullable GroupLeftOut leftOut;
  private List<Wave> waves = List.of();

  /** The latest question that moved the devices on, since the cohort or its latest wave. */
  private @Nullable Query lastIteration;

  private int candidateRounds;
  private int candidatesSinceWave;

  /**
   * The first rule that the operator broke in the group's chain.
   *
   * @param why The rule.
   * @param round The round in which it did so.
   */
  public record Breach(Rejection why, int round) {}

  GroupState(Announcement announcement, Bytes digest) {
    this.announcement = announcement;
    chain = GroupChain.after(announcement.terms().protocol(), digest);
  }

  void append(RoundRecord record, Bytes digest) {
    GroupChain before = chain;
    chain = before.next(record, digest);
    if (breach != null) {
      return;
    }
    RoundEvent event = record.event();
    if (event instanceof GroupClosed closed) {
      leftOut = closed.leftOut();
    }
    try {
      if (chain.phase() instanceof Phase.Broken broken) {
        throw broken.why();
      }
      take(event, digest, record.group());
    } catch (Rejection why) {
      chain = new GroupChain(chain.protocol(), digest, before.round(), new Phase.Broken(why));
      breach = new Breach(why, event instanceof Query asked ? asked.round() : before.round());
    }
  }

  /** Checks what needs the announcement or the cohort, which the chain alone does not have. */
  private void take(RoundEvent event, Bytes digest, int group) {
    Method method = announcement.terms().method();
    int periods = announcement.grid().horizon().periods();
    requireFitsPurpose(event);
    if (event instanceof GroupOpened opened) {
      Rejection.require(
          opened.equals(GroupOpened.of(announcement)),
          Reason.OUT_OF_ORDER,
          "the group's opening differs from the announcement");
    } else if (event instanceof CohortChunk chunk) {
      Rejection.require(
          chunk.blocks().stream().allMatch(block -> block.certificate().group() == group),
          Reason.UNCERTIFIED,
          "a block is certified for another group");
      seal(chunk, digest);
    } else if (event instanceof Query asked) {
      ask(asked, digest, method, periods);
    } else if (event instanceof Wave wave) {
      commit(wave, method, periods);
    } else if (event instanceof Settlement proposed) {
      Mix.check(proposed.disaggregation(), method, periods);
      Rejection.require(
          (!(proposed.disaggregation() instanceof LastIterate last)
                  || wasLast(Projection.class, last.round()))
              && (!(proposed.disaggregation() instanceof HeldSchedules held)
                  || wasLast(Candidates.class, held.round())),
          Reason.OUT_OF_ORDER,
          "the settlement does not name the last projection or candidates");
      query = null;
      settlement = new Recorded<>(proposed, digest);
    }
  }

  /** A metering run asks what was drawn and nothing else, and no other run asks that. */
  private void requireFitsPurpose(RoundEvent event) {
    boolean meters = announcement.terms().purpose() == Purpose.METERING;
    boolean fits =
        event instanceof Query asked
            ? meters == (asked.question() instanceof Drawn)
            : !(meters && (event instanceof Wave || event instanceof Settlement));
    Rejection.require(fits, Reason.METHOD_NOT_ALLOWED, "it does not fit what the run is for");
  }

  private void ask(Query asked, Bytes digest, Method method, int periods) {
    QuestionCodec.check(asked.question(), method, periods);
    Question.Stage stage = asked.question().stage();
    if (stage == Question.Stage.CONFIRMATION) {
      Rejection.require(
          settlement != null
              && ((Confirmation) asked.question())
                  .withBills(false)
                  .equals(
                      Confirmation.of(settlement.digest(), settlement.message().disaggregation())),
          Reason.OUT_OF_ORDER,
          "the confirmation does not fit its settlement");
    } else if (stage == Question.Stage.SURVEY) {
      Rejection.require(
          lastIteration == null || !(lastIteration.question() instanceof Candidates),
          Reason.OUT_OF_ORDER,
          "a survey cannot follow candidates");
    } else if (stage == Question.Stage.ITERATION) {
      if (asked.question() instanceof Candidates candidates) {
        check(candidates);
      }
      lastIteration = asked;
      settlement = null;
    }
    query = new Recorded<>(asked, digest);
  }

  private boolean wasLast(Class<? extends Question> kind, int round) {
    return lastIteration != null
        && lastIteration.round() == round
        && kind.isInstance(lastIteration.question());
  }

  private void check(Candidates asked) {
    Rejection.require(
        chain.protocol().hasCandidates() && waves.size() >= Waves.count(requireNonNull(cohort)),
        Reason.OUT_OF_ORDER,
        "candidates need every wave");
    Rejection.require(
        asked.start() != null
            || (lastIteration != null
                && lastIteration.question() instanceof Candidates last
                && asked.taken().stream().allMatch(move -> CandidatesCodec.allows(last, move))),
        Reason.OUT_OF_ORDER,
        "the moves are not of the last candidates");
    Rejection.require(
        asked.recall() == null || asked.recall() < candidatesSinceWave,
        Reason.OUT_OF_ORDER,
        "no such round can be recalled");
    candidatesSinceWave++;
    Rejection.require(
        ++candidateRounds <= CandidatesCodec.MOST_ROUNDS,
        Reason.TOO_MANY_QUESTIONS,
        "a cohort has at most " + CandidatesCodec.MOST_ROUNDS + " rounds of candidates");
  }

  /** A draw may be named again, to go back to it, but never with other prices. */
  private void commit(Wave wave, Method method, int periods) {
    Rejection.require(
        method == Method.NEWTON || method == Method.AUTO,
        Reason.METHOD_NOT_ALLOWED,
        "only newton has waves");
    PricesCodec.checkPrices(wave.at(), periods);
    Rejection.require(
        wave.index() >= (chain.protocol().hasCandidates() ? Wave.NONE : 0)
            && wave.index() < Waves.MOST
            && wave.index() <= waves.size(),
        Reason.OUT_OF_ORDER,
        "the wave is out of place");
    PricePoint fixed =
        attempts.computeIfAbsent(List.of(wave.index(), wave.attempt()), first -> wave.at());
    Rejection.require(
        wave.attempt() >= 0 && wave.attempt() < Waves.MOST_ATTEMPTS && fixed.sameAs(wave.at()),
        Reason.TOO_MANY_QUESTIONS,
        "a wave has at most three attempts");
    waves = wave.after(waves);
    candidatesSinceWave = 0;
    lastIteration = null;
    query = null;
    settlement = null;
  }

  private void seal(CohortChunk chunk, Bytes digest) {
    if (chunk.index() == 0) {
      blocks.clear();
      cohort = null;
      waves = List.of();
      attempts.clear();
      query = null;
      settlement = null;
      lastIteration = null;
      candidateRounds = 0;
      candidatesSinceWave = 0;
    }
    blocks.addAll(chunk.blocks());
    if (chain.phase() instanceof Phase.Planning) {
      cohort = new Cohort(digest, blocks);
      blocks.clear();
    }
  }

  /** Where the group stands. */
  public Phase phase() {
    return chain.phase();
  }

  /** The digest of the group's latest record, or of the announcement if it has none. */
  public Bytes head() {
    return chain.head();
  }

  /** The round of the latest query; 0 before the first. */
  public int round() {
    return chain.round();
  }

  /** The latest cohort, once all its chunks have come. */
  public Optional<Cohort> cohort() {
    return Optional.ofNullable(cohort);
  }

  /** The latest query, unless a settlement or another cohort has followed it. */
  public Optional<Recorded<Query>> query() {
    return Optional.ofNullable(query);
  }

  /** The waves that stand, by index. */
  public List<Wave> waves() {
    return waves;
  }

  /** Whether the cohort has been named any wave, even one that was taken back. */
  public boolean hasHadWave() {
    return !attempts.isEmpty();
  }

  /** The settlement that stands, if one does. */
  public Optional<Recorded<Settlement>> settlement() {
    return Optional.ofNullable(settlement);
  }

  /** The rule that the operator broke, if it did. It stays known after the chain has ended. */
  public Optional<Breach> breach() {
    return Optional.ofNullable(breach);
  }

  /** Why the run has gone on without the group, if it has. */
  public Optional<GroupLeftOut> leftOut() {
    return Optional.ofNullable(leftOut);
  }
}
