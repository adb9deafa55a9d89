package io.hushgrid.protocol.cohort;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.Masks;
import io.hushgrid.protocol.crypto.PairSecret;
import io.hushgrid.protocol.crypto.RunKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Neighbours;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Who masks with whom: block-mates always, and the nearest members on a ring whose order is drawn
 * from the cohort's digest.
 */
public final class Ring {
  private static final double SECURITY_BITS = 40;

  private final Cohort cohort;
  private final int neighbours;
  private final int[] placeAt;
  private final int[] positionOf;

  /** Lays the cohort out on the ring. */
  public Ring(Cohort cohort, Neighbours rule) {
    this.cohort = cohort;
    this.neighbours = neighbours(rule, cohort.size());
    Bytes[] lots = new Bytes[cohort.size()];
    Arrays.setAll(
        lots, place -> Hash.of("hushgrid/ring/v1").add(cohort.digest()).add(place).finish());
    placeAt =
        IntStream.range(0, lots.length)
            .boxed()
            .sorted(Comparator.comparing(place -> lots[place]))
            .mapToInt(Integer::intValue)
            .toArray();
    positionOf = new int[lots.length];
    for (int position = 0; position < placeAt.length; position++) {
      positionOf[placeAt[position]] = position;
    }
  }

  /**
   * How many ring neighbours each member of a cohort has; one less than its size means everyone.
   */
  public static int neighbours(Neighbours rule, int size) {
    double wanted =
        switch (rule.rule()) {
          case ALL -> size;
          case FIXED -> rule.count();
          // The least even k with N^2 * share^k <= 2^-40. StrictMath, so that every member agrees.
          case AUTO ->
              2
                  * Math.ceil(
                      (SECURITY_BITS * StrictMath.log(2) + 2 * StrictMath.log(size))
                          / -StrictMath.log(rule.colluding())
                          / 2);
        };
    return (int) Math.min(wanted, size - 1);
  }

  /** The places of a member's partners, ascending. The relation is symmetric. */
  public int[] partnersOf(int place) {
    int size = cohort.size();
    IntStream partners = IntStream.range(0, size);
    if (neighbours < size - 1) {
      Cohort.Member member = cohort.member(place);
      IntStream block =
          IntStream.range(
              member.firstOfBlock(), member.firstOfBlock() + member.certificate().members().size());
      IntStream near =
          IntStream.rangeClosed(-neighbours / 2, neighbours / 2)
              .map(step -> placeAt[Math.floorMod(positionOf[place] + step, size)]);
      partners = IntStream.concat(block, near).distinct().sorted();
    }
    return partners.filter(other -> other != place).toArray();
  }

  /**
   * Derives a member's masks. The caller has checked each partner's run key.
   *
   * @param announcement the digest of the run's announcement
   * @throws Rejection if the member's run key or its partners' are not all different
   */
  public Masks masksOf(int place, RunKey key, Bytes announcement, Protocol protocol) {
    List<Masks.Pair> added = new ArrayList<>();
    List<Masks.Pair> subtracted = new ArrayList<>();
    List<PairSecret> all = new ArrayList<>();
    for (int partner : partnersOf(place)) {
      PairSecret secret = key.agree(cohort.member(partner).runKey().key(), announcement);
      Bytes binding =
          protocol.bindsMasks()
              ? binding(Math.min(place, partner), Math.max(place, partner))
              : Bytes.EMPTY;
      (place < partner ? added : subtracted).add(new Masks.Pair(secret, binding));
      all.add(secret);
    }
    // With a copied run key, two streams would be the same, and could cancel outside the full sum.
    PairSecret own = key.agree(key.publicKey(), announcement);
    all.add(own);
    boolean distinct = PairSecret.allDiffer(all);
    own.erase();
    if (!distinct) {
      all.forEach(PairSecret::erase);
      throw new Rejection(Reason.FALSE_RUN_KEY, "two members have equivalent run keys");
    }
    // A pool that is its whole cohort has no one to mask with. Its share is the group's sum.
    boolean alone = cohort.size() == 1 && cohort.member(place).certificate().isPool();
    return alone ? Masks.none() : new Masks(protocol, added, subtracted);
  }

  private Bytes binding(int lower, int higher) {
    Hash hash = Hash.of("hushgrid/pair/v2").add(cohort.digest());
    for (Cohort.Member member : List.of(cohort.member(lower), cohort.member(higher))) {
      hash.add(member.key()).add(member.runKey().key());
    }
    return hash.finish();
  }
}
