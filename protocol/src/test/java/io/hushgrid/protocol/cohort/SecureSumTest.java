package io.hushgrid.protocol.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.Masks;
import io.hushgrid.protocol.crypto.RunKey;
import io.hushgrid.protocol.query.Entries;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.CohortChunk;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.NeighbourRule;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.SignedRunKey;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.bouncycastle.util.BigIntegers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecureSumTest {
  private static final Bytes ANNOUNCEMENT = Bytes.fromHex("01");

  @Property(tries = 15, seed = "1")
  void theMaskedSumIsThePlainSum(
      @ForAll NeighbourRule rule,
      @ForAll @IntRange(min = 1, max = 2) int protocol,
      @ForAll long seed) {
    Random random = new Random(seed);
    List<RunKey> keys = keys(2 + random.nextInt(40), random);
    Ring ring = new Ring(cohort(keys, 2 + random.nextInt(5), seed), neighbours(rule, random));
    long[] plain = new long[5];
    long[] masked = new long[5];

    for (int place = 0; place < keys.size(); place++) {
      long[] answer = random.longs(5).toArray();
      Masks masks = ring.masksOf(place, keys.get(place), ANNOUNCEMENT, Protocol.of(protocol));
      Bytes share = masks.hide(answer, Bytes.fromHex("02"));
      assertThat(share)
          .isNotEqualTo(Entries.pack(answer))
          .isNotEqualTo(masks.hide(answer, Bytes.fromHex("03")));
      Entries.addTo(plain, Entries.pack(answer));
      Entries.addTo(masked, share);
    }

    assertThat(masked).isEqualTo(plain);
  }

  @Property(tries = 30, seed = "2")
  void partnersAreMutualAndIncludeBlockMates(@ForAll NeighbourRule rule, @ForAll long seed) {
    Random random = new Random(seed);
    Cohort cohort = cohort(keys(2 + random.nextInt(70), random), 2 + random.nextInt(9), seed);
    Neighbours neighbours = neighbours(rule, random);
    Ring ring = new Ring(cohort, neighbours);
    int[][] partners =
        IntStream.range(0, cohort.size()).mapToObj(ring::partnersOf).toArray(int[][]::new);

    for (int place = 0; place < cohort.size(); place++) {
      assertThat(partners[place])
          .isSorted()
          .doesNotHaveDuplicates()
          .doesNotContain(place)
          .hasSizeGreaterThanOrEqualTo(Ring.neighbours(neighbours, cohort.size()));
      for (int other = 0; other < place; other++) {
        boolean paired = Arrays.binarySearch(partners[place], other) >= 0;
        assertThat(Arrays.binarySearch(partners[other], place) >= 0).isEqualTo(paired);
        assertThat(
                paired
                    || cohort.member(place).firstOfBlock() != cohort.member(other).firstOfBlock())
            .isTrue();
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 1000, 100_000, 1_000_000})
  void autoTakesTheLeastEvenNumberOfNeighboursThatIsSafe(int size) {
    int k = Ring.neighbours(Neighbours.AUTO, size);
    assertThat(k).isEven();
    assertThat(Math.pow(size, 2) * Math.pow(0.2, k)).isLessThanOrEqualTo(0x1p-40);
    assertThat(Math.pow(size, 2) * Math.pow(0.2, k - 2)).isGreaterThan(0x1p-40);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 255, 256, 1023, 1024, 1_000_000, Cohort.MAX_SIZE})
  void aCohortOfTheLargestAgentsCannotWrapItsSum(int size) {
    long largest = FixedPoint.forCohort(size).ceil(FixedPoint.MAX_AGENT_SIZE_KW);
    assertThat(Math.multiplyExact(largest, size)).isPositive();
  }

  @Test
  void aValueThatDoesNotFitIsRefusedRatherThanClipped() {
    assertThatThrownBy(() -> FixedPoint.FINEST.nearest(1e12))
        .isInstanceOf(ArithmeticException.class);
    assertThatThrownBy(() -> FixedPoint.FINEST.floor(Double.NaN))
        .isInstanceOf(ArithmeticException.class);
  }

  @Test
  void aLargeCohortIsSplitIntoChunksAndHasNoMemberTwice() {
    List<EnrolledBlock> blocks =
        blocks(Collections.nCopies(4500, RunKey.fromSecret(new byte[32])), 10);
    List<CohortChunk> chunks = CohortChunks.split(blocks);
    assertThat(chunks).hasSize(3).flatExtracting(CohortChunk::blocks).isEqualTo(blocks);
    assertThatThrownBy(() -> new Cohort(Bytes.EMPTY, List.of(blocks.get(0), blocks.get(0))))
        .hasMessageStartingWith("member-repeated");
  }

  @ParameterizedTest
  @ValueSource(strings = {"same", "top bit", "inverse"})
  void noOneMasksBesideACopiedRunKey(String how) {
    List<RunKey> keys = keys(6, new Random(3));
    Bytes victim = keys.get(2).publicKey();
    Bytes copy = equivalent(victim, how);
    assertThat(RunKey.equivalenceClass(copy))
        .isEqualTo(RunKey.equivalenceClass(victim))
        .isNotEqualTo(RunKey.equivalenceClass(keys.get(1).publicKey()));
    List<EnrolledBlock> blocks = blocks(keys, 2);
    EnrolledBlock honest = blocks.get(0);
    blocks.set(
        0,
        new EnrolledBlock(
            honest.certificate(),
            List.of(new SignedRunKey(copy, Bytes.EMPTY), honest.runKeys().get(1))));
    Ring ring = new Ring(new Cohort(Bytes.EMPTY, blocks), Neighbours.ALL);
    IntStream.range(1, 6)
        .forEach(
            place ->
                assertThatThrownBy(
                        () -> ring.masksOf(place, keys.get(place), ANNOUNCEMENT, Protocol.V1))
                    .hasMessageStartingWith("false-run-key"));
  }

  /** Both partners of a pair need the same view of each other, or their masks do not cancel. */
  @Test
  void underProtocolTwoAMaskDependsOnTheCohortAndOnWhoThePartnerIs() {
    List<RunKey> keys = keys(2, new Random(4));
    EnrolledBlock block = blocks(keys, 2).get(0);
    EnrolledBlock otherSigner =
        new EnrolledBlock(
            new Certificate(
                "block-0",
                List.of(block.certificate().members().get(0), Bytes.fromHex("09")),
                Instant.EPOCH,
                Bytes.EMPTY),
            block.runKeys());
    EnrolledBlock otherSpelling =
        new EnrolledBlock(
            block.certificate(),
            List.of(
                block.runKeys().get(0),
                new SignedRunKey(equivalent(keys.get(1).publicKey(), "top bit"), Bytes.EMPTY)));
    List<Cohort> cohorts =
        List.of(
            new Cohort(Bytes.EMPTY, List.of(block)),
            new Cohort(ANNOUNCEMENT, List.of(block)),
            new Cohort(Bytes.EMPTY, List.of(otherSigner)),
            new Cohort(Bytes.EMPTY, List.of(otherSpelling)));
    IntFunction<Long> differentMasks =
        protocol ->
            cohorts.stream()
                .map(
                    cohort ->
                        new Ring(cohort, Neighbours.ALL)
                            .masksOf(0, keys.get(0), ANNOUNCEMENT, Protocol.of(protocol))
                            .hide(new long[2], Bytes.EMPTY))
                .distinct()
                .count();

    assertThat(differentMasks.apply(1)).isEqualTo(1);
    assertThat(differentMasks.apply(2)).isEqualTo(4);
  }

  private static Bytes equivalent(Bytes key, String how) {
    byte[] bytes = key.toArray();
    if (how.equals("top bit")) {
      bytes[31] ^= (byte) 0x80;
    } else if (how.equals("inverse")) {
      // 1/u is the point plus the point of order 2.
      BigInteger prime = BigInteger.TWO.pow(255).subtract(BigInteger.valueOf(19));
      BigInteger inverse =
          new BigInteger(1, org.bouncycastle.util.Arrays.reverse(bytes)).modInverse(prime);
      bytes = org.bouncycastle.util.Arrays.reverse(BigIntegers.asUnsignedByteArray(32, inverse));
    }
    return Bytes.adopt(bytes);
  }

  private static Neighbours neighbours(NeighbourRule rule, Random random) {
    return new Neighbours(rule, rule == NeighbourRule.FIXED ? 2 + 2 * random.nextInt(6) : 0, 0.2);
  }

  private static List<RunKey> keys(int count, Random random) {
    return Stream.generate(
            () -> RunKey.fromSecret(Entries.pack(random.longs(4).toArray()).toArray()))
        .limit(count)
        .toList();
  }

  private static Cohort cohort(List<RunKey> keys, int blockSize, long seed) {
    return new Cohort(Hash.of("cohort").add(seed).finish(), blocks(keys, blockSize));
  }

  private static List<EnrolledBlock> blocks(List<RunKey> keys, int blockSize) {
    List<EnrolledBlock> blocks = new ArrayList<>();
    for (int first = 0; first < keys.size(); first += blockSize) {
      int end = Math.min(keys.size(), first + blockSize);
      List<Bytes> members =
          IntStream.range(first, end).mapToObj(place -> Entries.pack(new long[] {place})).toList();
      blocks.add(
          new EnrolledBlock(
              new Certificate("block-" + first, members, Instant.EPOCH, Bytes.EMPTY),
              keys.subList(first, end).stream()
                  .map(key -> new SignedRunKey(key.publicKey(), Bytes.EMPTY))
                  .toList()));
    }
    return blocks;
  }
}
