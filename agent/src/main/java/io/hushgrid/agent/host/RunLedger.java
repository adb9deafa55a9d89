package io.hushgrid.agent.host;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.run.Recorded;
import io.hushgrid.protocol.run.RunState;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Purpose;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The durable account of runs: which were admitted, refused or closed, the latest query let through
 * in each, and the day's spending. Each change is stored before it takes effect.
 */
final class RunLedger {
  /** The most runs that agents take part in at once. */
  static final int MAX_OPEN_RUNS = 8;

  /** Beyond this many, runs refused at the door are not kept: they are judged afresh. */
  private static final int MAX_ENTRIES = 2048;

  /** While there are rolling runs, all others together get one part in so many of each budget. */
  private static final int PARTS = 5;

  private static final Duration DAY = Duration.ofDays(1);
  private static final Duration HOUR = Duration.ofHours(1);
  private static final String NAME = "ledger";
  private static final String RUN_PREFIX = "run-";
  static final BlobFormat<Accounts> FORMAT = new BlobFormat<>(Accounts.class, NAME, 3);

  record Accounts(List<Entry> runs, List<Spending> spending) {}

  /**
   * One run.
   *
   * @param groups Under protocol 2, what each group has been asked, until the run is closed.
   */
  record Entry(
      Bytes announcement,
      Instant judgedAt,
      Instant keepUntil,
      boolean admitted,
      boolean closed,
      @Nullable Refusal refusal,
      Asked asked,
      List<GroupAsked> groups,
      Use use) {
    GroupAsked of(int group) {
      // A run that an earlier release began has its only group in asked.
      return groups.stream()
          .filter(known -> known.group == group)
          .findFirst()
          .orElse(new GroupAsked(group, group == 0 ? asked : Asked.NOTHING, 0));
    }

    Entry asking(Asked latest, List<GroupAsked> all) {
      return new Entry(announcement, judgedAt, keepUntil, true, false, null, latest, all, use);
    }

    Entry closing(@Nullable Refusal why) {
      return new Entry(announcement, judgedAt, keepUntil, true, true, why, asked, List.of(), use);
    }

    long mostQuestions() {
      return groups.stream().mapToLong(GroupAsked::questions).max().orElse(0);
    }
  }

  /**
   * What one group has been asked.
   *
   * @param group Its number.
   * @param asked Its latest query.
   * @param questions How many questions it has answered in the run.
   */
  record GroupAsked(int group, Asked asked, long questions) {}

  record Asked(int round, Bytes query, Bytes cohort, int cohorts) {
    static final Asked NOTHING = new Asked(0, Bytes.EMPTY, Bytes.EMPTY, 0);
  }

  record Spending(Instant hour, long questions, long extraQuestions) {}

  /** Which budget a run counts in. */
  enum Use {
    ANY,
    ROLLING,
    EXTRA,
    METERING;

    static Use of(Terms terms) {
      if (terms.purpose() == Purpose.METERING) {
        return METERING;
      }
      if (!terms.protocol().protectsRollingRuns()) {
        return ANY;
      }
      return terms.isRolling() ? ROLLING : EXTRA;
    }
  }

  private final Vault vault;
  private final AgentPolicy.Budget budget;
  private final long meteringsPerDay;
  private final InstantSource clock;
  private Accounts accounts;
  private boolean swept;

  RunLedger(HostContext context) {
    vault = context.vault();
    budget = context.policy().budget();
    meteringsPerDay = context.policy().metering().runsPerDay();
    clock = context.clock();
    accounts = FORMAT.read(vault, NAME).orElse(new Accounts(List.of(), List.of()));
  }

  /** How the names of a run's blobs begin. They are all erased when it closes. */
  static String prefixOf(Bytes announcement) {
    return RUN_PREFIX + announcement.hex() + "-";
  }

  Optional<Entry> find(RunState run) {
    return accounts.runs.stream()
        .filter(entry -> entry.announcement.equals(run.digest()))
        .findFirst();
  }

  boolean isOpen(RunState run) {
    return find(run).filter(entry -> !entry.closed).isPresent();
  }

  /** The latest round that was let through in an open run; 0 if there is none. */
  int answeredRound(RunState run, int group) {
    return find(run)
        .filter(entry -> !entry.closed)
        .map(entry -> entry.of(group).asked.round)
        .orElse(0);
  }

  /** Counts a run against the budget, or throws a {@link Rejection}. */
  void admit(RunState run) {
    Instant now = clock.instant();
    Use use = Use.of(run.announcement().terms());
    long meterings = runsToday(known -> known == Use.METERING);
    Rejection.require(
        use == Use.METERING
            ? meterings < meteringsPerDay
            : runsToday(any -> true) - meterings < budget.runsPerDay(),
        Reason.TOO_MANY_RUNS,
        "the day's budget is spent");
    Rejection.require(
        !isRationed(use) || runsToday(known -> known == Use.EXTRA) < budget.runsPerDay() / PARTS,
        Reason.TOO_MANY_RUNS,
        "the rest of the day's budget is for rolling runs");
    Rejection.require(
        open().count() < MAX_OPEN_RUNS, Reason.TOO_MANY_RUNS, "too many are open at once");
    Instant expiresAt = run.announcement().expiresAt();
    store(
        new Entry(run.digest(), now, expiresAt, true, false, null, Asked.NOTHING, List.of(), use),
        accounts.spending);
  }

  private long runsToday(Predicate<Use> counted) {
    Instant now = clock.instant();
    return accounts.runs.stream()
        .filter(
            entry ->
                entry.admitted && counted.test(entry.use) && entry.judgedAt.plus(DAY).isAfter(now))
        .count();
  }

  private boolean isRationed(Use use) {
    return use == Use.EXTRA && runsToday(known -> known == Use.ROLLING) > 0;
  }

  /**
   * Lets a query of an open run through, paying for it once, or throws a {@link Rejection}. It is
   * false for a query older than one already answered, as when a replay has not caught up.
   */
  boolean allow(RunState run, int group, Recorded<Query> recorded, int questions) {
    Query query = recorded.message();
    Entry entry = find(run).orElseThrow();
    Asked last = entry.of(group).asked;
    if (query.round() < last.round) {
      return false;
    }
    if (query.round() == last.round) {
      Rejection.require(
          recorded.digest().equals(last.query),
          Reason.ROUND_REUSED,
          "round " + last.round + " had another query");
      return true;
    }
    int cohorts = last.cohorts + (query.cohort().equals(last.cohort) ? 0 : 1);
    Rejection.require(
        cohorts <= budget.cohortsPerRun(), Reason.TOO_MANY_RUNS, "the cohort was sealed too often");
    Asked asked = new Asked(query.round(), recorded.digest(), query.cohort(), cohorts);
    GroupAsked now = new GroupAsked(group, asked, entry.of(group).questions + questions);
    List<GroupAsked> groups = new ArrayList<>(entry.groups);
    groups.removeIf(other -> other.group == group);
    groups.add(now);
    // The budget is each agent's, so a run costs what its most asked group has answered.
    store(
        run.protocol().hasGroups()
            ? entry.asking(entry.asked, groups)
            : entry.asking(asked, List.of()),
        entry.use == Use.METERING
            ? accounts.spending
            : spend(Math.max(0, now.questions - entry.mostQuestions()), entry.use));
    return true;
  }

  private List<Spending> spend(long questions, Use use) {
    Instant now = clock.instant();
    Map<Instant, Spending> hours = new TreeMap<>();
    for (Spending spent : accounts.spending) {
      if (spent.hour.plus(HOUR).plus(DAY).isAfter(now)) {
        hours.put(spent.hour, spent);
      }
    }
    Spending more =
        new Spending(
            now.truncatedTo(ChronoUnit.HOURS), questions, use == Use.EXTRA ? questions : 0);
    hours.merge(
        more.hour,
        more,
        (one, other) ->
            new Spending(
                one.hour,
                one.questions + other.questions,
                one.extraQuestions + other.extraQuestions));
    Rejection.require(
        hours.values().stream().mapToLong(Spending::questions).sum() <= budget.questionsPerDay(),
        Reason.TOO_MANY_QUESTIONS,
        "the day's budget is spent");
    Rejection.require(
        !isRationed(use)
            || hours.values().stream().mapToLong(Spending::extraQuestions).sum()
                <= budget.questionsPerDay() / PARTS,
        Reason.TOO_MANY_QUESTIONS,
        "the rest of the day's budget is for rolling runs");
    return List.copyOf(hours.values());
  }

  /** Ends the agents' part in a run for good, and erases its keys, devices and notes. */
  void close(RunState run, @Nullable Refusal refusal) {
    Optional<Entry> known = find(run);
    if (known.isEmpty() && accounts.runs.size() < MAX_ENTRIES) {
      Instant now = clock.instant();
      Instant keepUntil =
          Collections.min(List.of(run.announcement().expiresAt(), now.plus(DAY.multipliedBy(7))));
      store(
          new Entry(
              run.digest(),
              now,
              keepUntil,
              false,
              true,
              refusal,
              Asked.NOTHING,
              List.of(),
              Use.ANY),
          accounts.spending);
    }
    known.filter(entry -> !entry.closed).ifPresent(entry -> close(entry, refusal));
  }

  private void close(Entry open, @Nullable Refusal refusal) {
    store(open.closing(refusal), accounts.spending);
    swept = false;
    sweep();
  }

  /** Closes expired runs, even those that the topic no longer holds. */
  void expire() {
    Instant now = clock.instant();
    open()
        .filter(entry -> !entry.keepUntil.isAfter(now))
        .toList()
        .forEach(entry -> close(entry, null));
    sweep();
  }

  /** Erases what belongs to no open run, which a crash in mid-close may also have left. */
  private void sweep() {
    if (!swept) {
      List<String> kept = open().map(entry -> prefixOf(entry.announcement)).toList();
      vault.names().stream()
          .filter(name -> name.startsWith(RUN_PREFIX) && kept.stream().noneMatch(name::startsWith))
          .forEach(vault::erase);
      swept = true;
    }
  }

  private Stream<Entry> open() {
    return accounts.runs.stream().filter(entry -> !entry.closed);
  }

  private void store(Entry changed, List<Spending> spending) {
    Instant now = clock.instant();
    Stream<Entry> others =
        accounts.runs.stream()
            .filter(entry -> !entry.announcement.equals(changed.announcement))
            .filter(
                entry ->
                    !entry.closed
                        || entry.keepUntil.isAfter(now)
                        || entry.judgedAt.plus(DAY).isAfter(now));
    Accounts next = new Accounts(Stream.concat(others, Stream.of(changed)).toList(), spending);
    FORMAT.write(vault, NAME, next);
    accounts = next;
  }
}
