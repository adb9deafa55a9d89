package io.hushgrid.agent.host;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.query.DrawnCodec;
import io.hushgrid.schemas.message.Horizon;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What each member says of a metered period. It says that once and for all, and only in one block:
 * two different sums of one period would show whoever made the difference.
 */
final class MeteredPeriods {
  static final BlobFormat<Period> PERIOD = new BlobFormat<>(Period.class, "metered", 1);
  static final BlobFormat<Account> ACCOUNT = new BlobFormat<>(Account.class, "metering", 1);

  /** Well past the age at which a period is no longer answered. */
  private static final Duration KEPT = DeviceSource.METERED_FOR.multipliedBy(2);

  record Period(List<Said> members) {}

  record Said(
      String member, String block, double deliveredKw, double plannedKw, int filledTenths) {}

  record Account(Instant since, List<Day> days) {}

  record Day(String pool, long day, long households, long filled) {}

  /** A member's answer, or the rule by which it gives none. */
  record Metered(
      int households, double deliveredKw, double plannedKw, int filledTenths, String refusal) {
    static Metered refusing(Reason rule) {
      return new Metered(0, 0, 0, 0, rule.label());
    }

    /** Throws the {@link Rejection} that it stands for, if any. */
    void requireAnswer() {
      for (Reason rule : Reason.values()) {
        Rejection.require(!rule.label().equals(refusal), rule, "the period is not metered");
      }
    }

    DrawnCodec.Amounts amounts(int statedAgents) {
      return new DrawnCodec.Amounts(
          deliveredKw, plannedKw, Math.round(statedAgents * filledTenths / 10.0));
    }

    @Override
    public String toString() {
      return "Metered[hidden]";
    }
  }

  private final HostContext context;
  private final Horizon period;
  private final long today;
  private final Account account;
  private final Map<String, Said> said = new TreeMap<>();
  private final List<Day> days = new ArrayList<>();

  MeteredPeriods(HostContext context, Horizon period) {
    this.context = context;
    this.period = period;
    today = LocalDate.ofInstant(period.start(), ZoneOffset.UTC).toEpochDay();
    account = begin(context);
    account.days.stream().filter(day -> day.day >= today - 2).forEach(days::add);
    PERIOD
        .read(context.vault(), nameOf(period.start()))
        .ifPresent(stored -> stored.members.forEach(one -> said.put(one.member, one)));
  }

  /** Notes when the store was made, unless that is known. */
  static Account begin(HostContext context) {
    Optional<Account> stored = ACCOUNT.read(context.vault(), ACCOUNT.name());
    Account account = stored.orElseGet(() -> new Account(context.clock().instant(), List.of()));
    if (stored.isEmpty()) {
      ACCOUNT.write(context.vault(), ACCOUNT.name(), account);
    }
    return account;
  }

  /** The members' answers, in their order, each of which is durable on return. */
  List<Metered> freeze(List<HostedMember> members) {
    List<Metered> answers = members.stream().map(this::answerOf).toList();
    Vault vault = context.vault();
    PERIOD.write(vault, nameOf(period.start()), new Period(List.copyOf(said.values())));
    ACCOUNT.write(vault, ACCOUNT.name(), new Account(account.since, days));
    String oldest = nameOf(context.clock().instant().minus(KEPT));
    vault.names().stream()
        .filter(name -> name.startsWith(PERIOD.name() + "-") && name.compareTo(oldest) < 0)
        .forEach(vault::erase);
    return answers;
  }

  private Metered answerOf(HostedMember member) {
    String block = member.credentials().certificate().block();
    List<String> ids = member.agentIds(context.devices());
    Said first = said.get(member.name());
    if (first == null ? period.end().isBefore(account.since) : !first.block.equals(block)) {
      return Metered.refusing(Reason.PERIOD_ANSWERED);
    }
    Said own = first == null ? read(member, block, ids) : first;
    if (own == null) {
      return Metered.refusing(Reason.NO_READINGS);
    }
    said.put(member.name(), own);
    return new Metered(ids.size(), own.deliveredKw, own.plannedKw, own.filledTenths, "");
  }

  /**
   * A pool counts a household that has no reading as planned. A gateway that did so would show a
   * block-mate that had one.
   */
  private @Nullable Said read(HostedMember member, String block, List<String> ids) {
    double plannedKw = context.confirmed().meanKw(member, period);
    double deliveredKw = member.isPool() ? plannedKw : 0;
    int known = 0;
    int reporting = 0;
    for (String id : ids) {
      DeviceSource.Drawn drawn = context.devices().drawnBy(id, period).orElse(null);
      if (drawn != null) {
        deliveredKw += drawn.readKw() - (member.isPool() ? drawn.plannedKw() : 0);
        known++;
        reporting += drawn.reports() ? 1 : 0;
      }
    }
    // Households that never report hide nothing of those that do.
    if (member.isPool() ? reporting < context.policy().least().poolAgents() : known == 0) {
      return null;
    }
    return new Said(
        member.name(),
        block,
        deliveredKw,
        plannedKw,
        member.isPool() ? count(member.id(), ids.size(), ids.size() - known) : 0);
  }

  /**
   * Adds to today's count, and gives yesterday's share. That is the same all day, so it tells of no
   * single period.
   */
  private int count(String pool, int households, int filled) {
    Day sum = dayOf(pool, today).orElse(new Day(pool, today, 0, 0));
    days.remove(sum);
    days.add(new Day(pool, today, sum.households + households, sum.filled + filled));
    return dayOf(pool, today - 1)
        .map(day -> (int) Math.round(10.0 * (double) day.filled / (double) day.households))
        .orElse(0);
  }

  private Optional<Day> dayOf(String pool, long day) {
    return days.stream().filter(known -> known.pool.equals(pool) && known.day == day).findAny();
  }

  private static String nameOf(Instant start) {
    return String.format(Locale.ROOT, "%s-%015d", PERIOD.name(), start.toEpochMilli());
  }
}
