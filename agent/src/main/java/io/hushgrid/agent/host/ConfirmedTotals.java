package io.hushgrid.agent.host;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.run.PlannedTotal;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Horizon;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * The total that each member confirmed in the plans that it still follows. Members add these to a
 * survey, and what they lack of the last plan is what the absent go on drawing.
 */
final class ConfirmedTotals {
  static final BlobFormat<Totals> FORMAT = new BlobFormat<>(Totals.class, "confirmed", 1);

  /** Adopting a plan takes at most this many writes. */
  private static final int BLOBS = 16;

  record Totals(List<Confirmed> totals) {}

  /**
   * A plan is named by its confirming query. Under the run's name, block-mates that were shown
   * different settlements would add up their totals, and give away the difference.
   */
  record Confirmed(
      String member, Bytes confirmation, Instant start, Duration step, Bytes kw, boolean replaced) {
    PlannedTotal total() {
      double[] values = new double[kw.length() / Double.BYTES];
      kw.buffer().asDoubleBuffer().get(values);
      return new PlannedTotal(start, step, values);
    }

    /** The periods of it that begin before a time, as a plan that has been replaced. */
    Confirmed pastUntil(Instant time) {
      long periods =
          Math.max(
              0,
              (Duration.between(start, time).toMillis() + step.toMillis() - 1) / step.toMillis());
      return new Confirmed(
          member,
          confirmation,
          start,
          step,
          Bytes.adopt(
              Arrays.copyOf(kw.toArray(), (int) Math.min(kw.length(), periods * Double.BYTES))),
          true);
    }
  }

  /**
   * What a member follows within a horizon.
   *
   * @param following Names the plans; empty if there are none.
   * @param kw Its total in each period; empty if there are none.
   */
  record Standing(Bytes following, double[] kw) {
    static final Standing NOTHING = new Standing(Bytes.EMPTY, new double[0]);
  }

  private final Vault vault;
  private final InstantSource clock;
  private final Map<String, Map<String, List<Confirmed>>> byBlob = new HashMap<>();

  ConfirmedTotals(Vault vault, InstantSource clock) {
    this.vault = vault;
    this.clock = clock;
  }

  Standing of(HostedMember member, Horizon horizon) {
    String name = nameOf(member);
    List<Confirmed> plans =
        contents(blobOf(name)).getOrDefault(name, List.of()).stream()
            .filter(plan -> !plan.replaced && plan.total().overlaps(horizon))
            .toList();
    if (plans.isEmpty()) {
      return Standing.NOTHING;
    }
    Hash following = Hash.of("hushgrid/following/v3");
    plans.forEach(plan -> following.add(plan.confirmation));
    return new Standing(
        following.finish(),
        PlannedTotal.over(plans.stream().map(Confirmed::total).toList(), horizon));
  }

  /** What a member had confirmed for a period that has just passed. */
  double meanKw(HostedMember member, Horizon period) {
    String name = nameOf(member);
    return PlannedTotal.over(
        contents(blobOf(name)).getOrDefault(name, List.of()).stream()
            .map(Confirmed::total)
            .toList(),
        period)[0];
  }

  /** Stores what members confirmed in an adopted plan. Storing it again changes nothing. */
  void adopted(Announcement run, List<GroupAnswers.Adopted> members) {
    Horizon horizon = run.grid().horizon();
    Instant oldest = clock.instant().minus(DeviceSource.METERED_FOR);
    Instant replacedAt = Collections.max(List.of(horizon.start(), run.announcedAt()));
    Map<String, Map<String, List<Confirmed>>> changed = new TreeMap<>();
    members.forEach(
        one -> {
          String name = nameOf(one.member());
          double[] kw = one.totalKw();
          ByteBuffer packed =
              ByteBuffer.allocate(kw.length * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
          packed.asDoubleBuffer().put(kw);
          Map<String, List<Confirmed>> blob =
              changed.computeIfAbsent(blobOf(name), known -> new TreeMap<>(contents(known)));
          List<Confirmed> plans = new ArrayList<>(blob.getOrDefault(name, List.of()));
          plans.replaceAll(
              older ->
                  older.total().isReplacedBy(horizon, run.announcedAt())
                      ? older.pastUntil(replacedAt)
                      : older);
          plans.removeIf(
              older ->
                  older.confirmation.equals(one.confirmation())
                      || (older.replaced
                          && (older.kw.length() == 0 || older.total().end().isBefore(oldest))));
          plans.add(
              new Confirmed(
                  name,
                  one.confirmation(),
                  horizon.start(),
                  horizon.step(),
                  Bytes.adopt(packed.array()),
                  false));
          blob.put(name, plans);
        });
    changed.forEach(
        (name, blob) -> {
          blob.values()
              .removeIf(
                  plans -> plans.stream().noneMatch(plan -> plan.total().end().isAfter(oldest)));
          FORMAT.write(
              vault, name, new Totals(blob.values().stream().flatMap(List::stream).toList()));
          byBlob.put(name, blob);
        });
  }

  private Map<String, List<Confirmed>> contents(String blob) {
    return byBlob.computeIfAbsent(
        blob,
        name ->
            FORMAT.read(vault, name).stream()
                .flatMap(stored -> stored.totals.stream())
                .collect(Collectors.groupingBy(Confirmed::member)));
  }

  /**
   * A gateway's totals belong to its block. In a re-formed one they would leave the old block's
   * total less theirs, which is that of the household that left. A pool keeps its totals under a
   * new key.
   */
  private static String nameOf(HostedMember member) {
    Certificate block = member.credentials().certificate();
    return String.join("\n", member.isPool() ? "" : block.block(), block.node(), member.id());
  }

  private static String blobOf(String name) {
    return FORMAT.name() + "-" + Math.floorMod(name.hashCode(), BLOBS);
  }
}
