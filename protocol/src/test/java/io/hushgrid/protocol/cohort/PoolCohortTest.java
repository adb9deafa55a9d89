package io.hushgrid.protocol.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.protocol.Reason;
import io.hushgrid.protocol.Rejection;
import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.protocol.identity.Authority;
import io.hushgrid.protocol.identity.Credentials;
import io.hushgrid.protocol.identity.PoolRequest;
import io.hushgrid.protocol.identity.Trust;
import io.hushgrid.protocol.query.Curvature;
import io.hushgrid.protocol.query.FixedPoint;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.Protocol;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.CurvatureBasis;
import io.hushgrid.schemas.message.EnrolledBlock;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.Prices;
import io.hushgrid.schemas.message.SignedRunKey;
import java.security.SecureRandom;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cohorts with pools: what their certificates allow, what their sums hold, and their waves. */
class PoolCohortTest {
  private static final Instant EXPIRY = Instant.parse("2030-01-01T00:00:00Z");
  private static final Bytes RUN = Hash.of("announcement").finish();

  private final SecureRandom random = new SecureRandom();
  private final Authority authority = new Authority(SigningKey.generate(random));
  private final Trust trust = new Trust(authority.publicKey(), Set.of());

  private Credentials pool(Ceilings ceilings) {
    SigningKey key = SigningKey.generate(random);
    PoolRequest request =
        new PoolRequest("pool-" + random.nextLong(), key.publicKey(), "street", ceilings, false);
    return new Credentials(key, authority.certifyPool(request, List.of(), 500, EXPIRY));
  }

  private EnrolledBlock enrolled(Ceilings ceilings, int agents) {
    Credentials pool = pool(ceilings);
    return new EnrolledBlock(
        pool.certificate(), List.of(pool.sign(Bytes.EMPTY, RUN, agents, Bytes.EMPTY)));
  }

  private static EnrolledBlock gateways(int number, SignedRunKey each) {
    List<Bytes> members =
        List.of(Hash.of("one").add(number).finish(), Hash.of("other").add(number).finish());
    return new EnrolledBlock(
        new Certificate("block-" + number, members, EXPIRY, Bytes.EMPTY), List.of(each, each));
  }

  private static List<EnrolledBlock> gatewayBlocks(int count) {
    return IntStream.range(0, count)
        .mapToObj(n -> gateways(n, new SignedRunKey(Bytes.EMPTY, Bytes.EMPTY)))
        .toList();
  }

  private static void assertRefused(Reason reason, Runnable step) {
    assertThatThrownBy(step::run)
        .isInstanceOfSatisfying(Rejection.class, why -> assertThat(why.reason()).isEqualTo(reason));
  }

  @Test
  void aPoolsSignatureCoversItsCeilingsItsNodeAndItsGroup() {
    Ceilings ceilings = new Ceilings(100, 1000);
    Certificate real = pool(ceilings).certificate();
    BiFunction<String, Integer, Function<Ceilings, Certificate>> forged =
        (node, group) ->
            other ->
                new Certificate(
                    real.block(),
                    real.members(),
                    EXPIRY,
                    real.signature(),
                    node,
                    group,
                    Bytes.EMPTY,
                    other);

    trust.check(forged.apply("street", 1).apply(ceilings), Instant.EPOCH);
    Stream.of(
            forged.apply("street", 1).apply(new Ceilings(101, 1000)),
            forged.apply("street", 1).apply(new Ceilings(100, Math.nextUp(1000.0))),
            forged.apply("street", 2).apply(ceilings),
            forged.apply("", 1).apply(ceilings),
            forged.apply("street", 1).apply(null),
            forged.apply("", 0).apply(null))
        .forEach(
            block -> assertRefused(Reason.UNCERTIFIED, () -> trust.check(block, Instant.EPOCH)));
  }

  @Test
  void aGatewayCannotBePassedOffAsAPoolThatAnswersAlone() {
    Certificate real = authority.issue(2, 2, EXPIRY, random).get(0).certificate();

    for (List<Bytes> members : List.of(real.members(), real.members().subList(0, 1))) {
      Certificate forged =
          new Certificate(
              real.block(),
              members,
              EXPIRY,
              real.signature(),
              "",
              0,
              Bytes.EMPTY,
              new Ceilings(1, 10));
      assertRefused(Reason.UNCERTIFIED, () -> trust.check(forged, Instant.EPOCH));
    }
  }

  @Test
  void aRunKeysSignatureCoversTheCountAndThePlans() {
    Credentials pool = pool(new Ceilings(100, 1000));
    SignedRunKey real = pool.sign(RUN, RUN, 40, RUN);
    Bytes member = pool.key().publicKey();

    Credentials.checkRunKey(member, real, RUN);
    Stream.of(
            new SignedRunKey(RUN, real.signature(), 50, RUN),
            new SignedRunKey(RUN, real.signature(), 40, Bytes.EMPTY),
            new SignedRunKey(RUN, real.signature()),
            new SignedRunKey(RUN, pool.sign(RUN, RUN).signature(), 0, RUN))
        .forEach(
            forged ->
                assertRefused(
                    Reason.FALSE_RUN_KEY, () -> Credentials.checkRunKey(member, forged, RUN)));
  }

  @Test
  void aMemberGivesOnlyACountThatItIsCertifiedFor() {
    for (int agents : new int[] {0, -1, 101, Integer.MAX_VALUE}) {
      assertRefused(
          Reason.OVER_CEILING,
          () -> new Cohort(RUN, List.of(enrolled(new Ceilings(100, 1000), agents))));
    }
    assertRefused(
        Reason.OVER_CEILING,
        () -> new Cohort(RUN, List.of(gateways(0, new SignedRunKey(RUN, RUN, 10, Bytes.EMPTY)))));
    assertRefused(
        Reason.OVERSIZED,
        () ->
            new Cohort(
                RUN,
                List.of(gateways(0, new SignedRunKey(RUN, RUN, 0, Bytes.adopt(new byte[33]))))));
  }

  @Test
  void aMixedCohortCountsItsMembersItsGatewaysAndItsHouseholdsApart() {
    Cohort mixed =
        new Cohort(RUN, List.of(enrolled(new Ceilings(100, 1000), 40), gatewayBlocks(1).get(0)));

    assertThat(mixed.headcount()).isEqualTo(new Headcount(3, 42, 102, Double.POSITIVE_INFINITY, 3));
    assertThat(mixed.gateways()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "1, 20971",
    "1, 5.3e6",
    "1, 1e9",
    "21, 1e9",
    "255, 20971.52",
    "256, 20971.52",
    "50, 220000"
  })
  void poolsThatAllDrawTheirCeilingsOverTheLongestHorizonDoNotWrapTheSum(int pools, double kw) {
    Cohort cohort =
        new Cohort(
            RUN,
            Stream.generate(() -> enrolled(new Ceilings(1000, kw), 1000)).limit(pools).toList());
    FixedPoint unit = cohort.fixedPoint();

    long total = Math.multiplyExact(unit.ceil(kw), (long) Horizon.MAX_PERIODS * pools);

    assertThat(unit.kw(total))
        .isCloseTo(
            kw * Horizon.MAX_PERIODS * pools, within(1e-9 * kw * pools * Horizon.MAX_PERIODS));
    assertThat(unit.fractionBits()).isGreaterThanOrEqualTo(20);
  }

  @Test
  void ceilingsThatNoUnitCouldHoldAreRefused() {
    assertRefused(
        Reason.COHORT_TOO_LARGE,
        () ->
            new Cohort(
                RUN,
                Stream.generate(() -> enrolled(new Ceilings(10, 1e9), 10)).limit(22).toList()));
    assertRefused(
        Reason.COHORT_TOO_LARGE,
        () ->
            new Cohort(
                RUN,
                List.of(
                    enrolled(new Ceilings(2_000_000, 1), 10), enrolled(new Ceilings(10, 1), 10))));
  }

  /** Each member is too steep in both periods, which it trades against each other. */
  @ParameterizedTest
  @CsvSource({
    "2, 1023, true",
    "2, 1024, false",
    "3, 1023, true",
    "3, 1024, true",
    "3, 100000, true"
  })
  void narrowCurvatureOfManyMembersWrapsOnlyUnderProtocolTwo(
      int protocol, int members, boolean fits) {
    CurvatureBasis basis = new CurvatureBasis(new int[] {-1, -1}, new double[] {1, 1});
    Prices asked = new Prices(new PricePoint(new double[2], 1, 0, true, null), 0, false, basis);
    double most = Curvature.mostNarrow(Protocol.of(protocol), members);
    long[] entries = new long[Curvature.length(2, true)];
    Curvature.add(asked, new double[][] {{1e12}, {-1e12, 1e12}}, most, entries, 0);
    Arrays.setAll(entries, i -> entries[i] * members);

    double[][] expected = {{members * most}, {-members * most, members * most}};
    assertThat(Arrays.deepEquals(Curvature.units(asked, entries, 0), expected)).isEqualTo(fits);
  }

  @Test
  void grindingTheDigestOrTheOrderMovesWavesOnlyUnderProtocolTwo() {
    Map<Protocol, Set<Set<String>>> seen =
        Map.of(Protocol.V2, new HashSet<>(), Protocol.V3, new HashSet<>());
    List<EnrolledBlock> blocks = new ArrayList<>(gatewayBlocks(20));
    blocks.add(enrolled(new Ceilings(100, 1000), 40));
    for (int attempt = 0; attempt < 20; attempt++) {
      Collections.shuffle(blocks, new Random(attempt));
      Cohort ground = new Cohort(Hash.of("ground").add(attempt).finish(), blocks);
      seen.forEach((protocol, waves) -> waves.add(Waves.second(ground, protocol)));
    }

    assertThat(seen.get(Protocol.V2)).hasSize(20);
    assertThat(seen.get(Protocol.V3)).hasSize(1);
    assertThat(seen.get(Protocol.V3).iterator().next())
        .hasSize(6)
        .allMatch(id -> id.startsWith("block-"));
  }

  @Test
  void poolsDoNotMakeUpAWaveOfGateways() {
    List<EnrolledBlock> blocks = new ArrayList<>(gatewayBlocks(9));
    blocks.add(enrolled(new Ceilings(100, 1000), 10));

    assertThat(Waves.second(new Cohort(RUN, blocks), Protocol.V3)).isEmpty();
    assertThat(Waves.count(new Cohort(RUN, blocks))).isEqualTo(1);
  }

  @Test
  void aPoolHasOneWaveOrAtLeastTenInEach() {
    for (int agents = 1; agents < 200; agents++) {
      assertThat(Waves.secondOfPool(agents))
          .isBetween(agents < 20 ? 0 : 10, agents < 20 ? 0 : agents - 10);
    }
  }

  @Test
  void aPoolOpensANewGroupOnceItsPowerWouldNotFitTheSums() {
    List<Certificate> placed = new ArrayList<>();
    for (int n = 0; n < 22; n++) {
      PoolRequest request =
          new PoolRequest(
              "pool-" + n,
              Hash.of("key").add(n).finish(),
              "",
              new Ceilings(10, Ceilings.MOST_KW),
              false);
      placed.add(authority.certifyPool(request, placed, 500, EXPIRY));
    }

    // Each takes 47,684 of the 1,048,575 ranges that a sum holds.
    assertThat(placed.subList(0, 21)).extracting(Certificate::group).containsOnly(0);
    assertThat(placed.get(21).group()).isEqualTo(1);
  }
}
