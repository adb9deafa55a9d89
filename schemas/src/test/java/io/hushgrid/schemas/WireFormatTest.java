package io.hushgrid.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.schemas.message.Absence;
import io.hushgrid.schemas.message.Announcement;
import io.hushgrid.schemas.message.Candidates;
import io.hushgrid.schemas.message.Ceilings;
import io.hushgrid.schemas.message.Certificate;
import io.hushgrid.schemas.message.Conflict;
import io.hushgrid.schemas.message.Connection;
import io.hushgrid.schemas.message.CutRecord;
import io.hushgrid.schemas.message.EnrolmentClosed;
import io.hushgrid.schemas.message.EnrolmentRecord;
import io.hushgrid.schemas.message.ExtremePoints;
import io.hushgrid.schemas.message.Generator;
import io.hushgrid.schemas.message.Grid;
import io.hushgrid.schemas.message.GroupClosed;
import io.hushgrid.schemas.message.GroupFault;
import io.hushgrid.schemas.message.GroupLeftOut;
import io.hushgrid.schemas.message.HeldSchedules;
import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.schemas.message.Method;
import io.hushgrid.schemas.message.Move;
import io.hushgrid.schemas.message.Neighbours;
import io.hushgrid.schemas.message.NotDue;
import io.hushgrid.schemas.message.Outcome;
import io.hushgrid.schemas.message.Plan;
import io.hushgrid.schemas.message.PriceMix;
import io.hushgrid.schemas.message.PricePoint;
import io.hushgrid.schemas.message.PriceSteps;
import io.hushgrid.schemas.message.Progress;
import io.hushgrid.schemas.message.Query;
import io.hushgrid.schemas.message.Refusal;
import io.hushgrid.schemas.message.RoundEvent;
import io.hushgrid.schemas.message.RoundRecord;
import io.hushgrid.schemas.message.Segment;
import io.hushgrid.schemas.message.Settlement;
import io.hushgrid.schemas.message.Share;
import io.hushgrid.schemas.message.SignedRunKey;
import io.hushgrid.schemas.message.Status;
import io.hushgrid.schemas.message.Sum;
import io.hushgrid.schemas.message.Survey;
import io.hushgrid.schemas.message.Terms;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.junit.jupiter.api.Test;

class WireFormatTest {
  private static final Bytes DIGEST = Bytes.fromHex("abcd");

  /** With a place for the ceiling on households. */
  private static final String POOL_ENROLMENT =
      "0000000012 0272 04abcd 0262 0204abcd00 02 00 026e 02 00 02 %s 0000000000000040 00 04abcd 00 50 04abcd 02";

  @Test
  void everyRecordEnumAndFieldOfEverySchemaIsDocumented() {
    for (String topic : Catalogue.topics()) {
      assertThat(Catalogue.versions(topic))
          .isNotEmpty()
          .allSatisfy(version -> assertDocumented(version.schema()));
    }
  }

  private static void assertDocumented(Schema schema) {
    switch (schema.getType()) {
      case RECORD -> {
        assertThat(schema.getDoc()).as(schema.getName()).isNotBlank();
        for (Schema.Field field : schema.getFields()) {
          assertThat(field.doc()).as("%s.%s", schema.getName(), field.name()).isNotBlank();
          assertDocumented(field.schema());
        }
      }
      case ENUM -> assertThat(schema.getDoc()).as(schema.getName()).isNotBlank();
      case UNION -> schema.getTypes().forEach(WireFormatTest::assertDocumented);
      case ARRAY -> assertDocumented(schema.getElementType());
      default -> {}
    }
  }

  /** The bytes follow from Avro's specification: zigzag numbers, lengths first, a union's index. */
  @Test
  void messagesHaveFixedBytes() {
    assertBytes(
        Topic.SHARES,
        new Share("r", 2, DIGEST, 64, Bytes.fromHex("ff"), 0),
        "0000000003 0272 04 04abcd 8001 02ff");
    assertBytes(
        Topic.SUMS, new Sum("r", 2, DIGEST, new Conflict(5), 0), "0000000004 0272 04 04abcd 04 0a");
    assertBytes(
        Topic.ROUNDS,
        new RoundRecord(
            "r",
            DIGEST,
            Bytes.EMPTY,
            Bytes.EMPTY,
            new Query(1, DIGEST, new ExtremePoints(Bytes.fromHex("01000000")))),
        "0000000001 0272 04abcd 00 00 04 02 04abcd 02 0801000000");
    assertBytes(
        Topic.ENROLMENTS,
        new EnrolmentRecord(
            "r",
            DIGEST,
            new Certificate("b", List.of(DIGEST), Instant.ofEpochMilli(1), Bytes.EMPTY),
            new Refusal("x", 3),
            0),
        "0000000002 0272 04abcd 0262 0204abcd00 02 00 02 0278 06");
    assertBytes(
        Topic.CUTS,
        new CutRecord("r", DIGEST, 1, new Progress(Instant.ofEpochMilli(2), 1.0, null)),
        "0000000005 0272 04abcd 02 06 04 02000000000000f03f 00");
  }

  @Test
  void whatOnlyVersionTwoHoldsIsWrittenInIt() {
    assertBytes(
        Topic.SHARES,
        new Share("r", 2, DIGEST, 64, Bytes.fromHex("ff"), 3),
        "000000000c 0272 04 04abcd 8001 02ff 06");
    assertBytes(
        Topic.SUMS,
        new Sum("r", 2, DIGEST, new NotDue(5), 0),
        "000000000d 0272 04 04abcd 06 0a 00");
    assertBytes(
        Topic.GROUPS,
        new RoundRecord("r", DIGEST, Bytes.EMPTY, Bytes.EMPTY, new GroupClosed()),
        "000000000a 0272 04abcd 00 00 0e 00 00 00 00");
  }

  @Test
  void whatOnlyVersionThreeHoldsIsWrittenInIt() {
    Certificate pool =
        new Certificate(
            "b",
            List.of(DIGEST),
            Instant.ofEpochMilli(1),
            Bytes.EMPTY,
            "n",
            1,
            Bytes.EMPTY,
            new Ceilings(50, 2));
    assertBytes(
        Topic.ENROLMENTS,
        new EnrolmentRecord(
            "r", DIGEST, pool, new SignedRunKey(DIGEST, Bytes.EMPTY, 40, DIGEST), 1),
        POOL_ENROLMENT.formatted("64"));
    assertBytes(
        Topic.SUMS,
        new Sum("r", 0, DIGEST, new EnrolmentClosed(List.of("a", "b"), 3, true, DIGEST), 0),
        "0000000013 0272 00 04abcd 08 040261026200 06 01 04abcd 00");
    assertBytes(
        Topic.GROUPS,
        new RoundRecord(
            "r",
            DIGEST,
            Bytes.EMPTY,
            Bytes.EMPTY,
            new Query(1, DIGEST, new Survey(false, DIGEST, false, true))),
        "0000000011 0272 04abcd 00 00 04 02 04abcd 00 00 04abcd 00 01 00 00 00");
    assertBytes(
        Topic.GROUPS,
        new RoundRecord(
            "r",
            DIGEST,
            Bytes.EMPTY,
            Bytes.EMPTY,
            new GroupClosed(new GroupLeftOut(2, false, GroupFault.FALSE_CURVATURE))),
        "0000000011 0272 04abcd 00 00 0e 02 04 00 0202 00 00 00");
  }

  @Test
  void candidatesHaveFixedBytesAndNoEarlierVersionHoldsThem() {
    PricePoint at = new PricePoint(new double[] {1}, 2, 0, true);
    String one = "000000000000f03f";
    String two = "0000000000000040";
    String point = "02" + one + "00" + two + "0000000000000000 01 00";
    Candidates asked =
        new Candidates(
            new PriceMix(List.of(at), new long[] {3}),
            7,
            List.of(new Move(1, new long[] {0, 2})),
            5,
            4,
            4,
            2,
            1,
            List.of(new PriceSteps(new double[] {2}, new double[] {1, 2})),
            new double[] {1},
            2);
    assertOnlyInVersionThree(
        new Query(1, DIGEST, asked),
        "04 02 04abcd 12 02 02 %3$s 00 020600 020e 02 02 04000400 00 0a 08 08 04 %1$s 02 02%2$s00 04%1$s%2$s00 00 02%1$s00 %2$s"
            .formatted(one, two, point));
    double[] none = {};
    assertOnlyInVersionThree(
        new Settlement(
            new Plan(1, none, none, none, none, List.of()), new HeldSchedules(7), Status.FEASIBLE),
        "08" + one + "00 00 00 00 00" + "0000000000000000".repeat(3) + "00 08 0e 02");
  }

  private static void assertOnlyInVersionThree(RoundEvent event, String hex) {
    RoundRecord record = new RoundRecord("r", DIGEST, Bytes.EMPTY, Bytes.EMPTY, event);
    Bytes body = Bytes.fromHex(("0272 04abcd 00 00" + hex + "00 00 00").replace(" ", ""));
    RecordCodec<RoundRecord> codec = Topic.GROUPS.codec();
    assertThat(codec.encode(record).hex()).isEqualTo(body.hex());
    assertThat(codec.encode(codec.decode(body))).isEqualTo(body);
    assertThat(Catalogue.versions("rounds").stream().map(version -> codec.fits(record, version)))
        .containsExactly(false, false, true);
  }

  @Test
  void anOutcomeOfVersionThreeHasFixedBytes() {
    Absence gone =
        new Absence(Absence.Cause.TOO_FEW_HOUSEHOLDS, "", "n", true, List.of("b"), 1, 10);
    Outcome outcome =
        new Outcome(
            Status.FAILED,
            Instant.EPOCH,
            null,
            Outcome.Result.NONE,
            Outcome.Proven.NOTHING,
            new Outcome.Effort(null, 1, 2, 3, "s"),
            new Outcome.Turnout(4, 5, 6, List.of(), 7, List.of(gone), List.of(), List.of(4)));
    assertBytes(
        Topic.ROUNDS,
        new RoundRecord("r", DIGEST, Bytes.EMPTY, Bytes.EMPTY, outcome),
        "0000000011 0272 04abcd 00 00 0a 06 00 00 00 00 00 0000000000000000 00 00 00 02 04 06 08 0a 00 0c 00"
            + " 0273 020800 00 00 00 0e 02 06 00 026e 01 02026200 02 14 00 00 00 00 00");
  }

  @Test
  void ceilingsThatNoSumCouldHoldAreMalformed() {
    for (String agents : List.of("00", "01", "feffffff0f")) {
      byte[] wire = HexFormat.of().parseHex(POOL_ENROLMENT.formatted(agents).replace(" ", ""));

      assertThatThrownBy(() -> read(Topic.ENROLMENTS, wire))
          .isInstanceOf(MalformedException.class)
          .hasMessageContaining("ceilings");
    }
  }

  @Test
  void eachVersionReadsEveryEarlierOneAndPlansHasOnlyOne() {
    for (String topic : Catalogue.topics()) {
      List<KnownSchema> versions = Catalogue.versions(topic);
      for (KnownSchema older : versions) {
        assertThat(
                SchemaCompatibility.checkReaderWriterCompatibility(
                        versions.get(versions.size() - 1).schema(), older.schema())
                    .getResult()
                    .getIncompatibilities())
            .as(topic)
            .isEmpty();
      }
    }
    assertThat(Catalogue.versions("plans")).hasSize(1);
  }

  private static <T> void assertBytes(Topic<T> topic, T message, String hex) {
    byte[] wire = HexFormat.of().parseHex(hex.replace(" ", ""));
    KnownSchema schema = topic.oldestSchemaFor(message);
    assertThat(
            new Frame(Catalogue.IDS.idOf(topic, schema), topic.codec().encode(message, schema))
                .toBytes())
        .isEqualTo(wire);
    assertThat(read(topic, wire)).isEqualTo(message);
  }

  @Property(tries = 3000, seed = "1")
  void mangledBytesAreReadAsAValueOrRefusedCleanly(@ForAll long seed) {
    Random random = new Random(seed);
    byte[] wire = announcement();
    for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
      wire[random.nextInt(wire.length)] = (byte) random.nextInt();
    }
    RoundRecord record;
    try {
      record = read(Topic.ROUNDS, wire);
    } catch (MalformedException refused) {
      assertThat(refused).message().isNotBlank();
      return;
    }
    Bytes again = Topic.ROUNDS.codec().encode(record);
    assertThat(Topic.ROUNDS.codec().encode(Topic.ROUNDS.codec().decode(again))).isEqualTo(again);
  }

  @Test
  void aValueThatIsCutOffOrRunsOnIsRefused() {
    byte[] wire = announcement();
    assertThat(read(Topic.ROUNDS, wire).runId()).isEqualTo("run");
    IntStream.rangeClosed(0, wire.length + 1)
        .filter(length -> length != wire.length)
        .forEach(
            length ->
                assertThatThrownBy(() -> read(Topic.ROUNDS, Arrays.copyOf(wire, length)))
                    .isInstanceOf(MalformedException.class));
  }

  @Test
  void aClaimedLengthOfAGigabyteIsRefusedBeforeAnythingIsAllocated() {
    assertThatThrownBy(() -> Topic.SHARES.codec().decode(Bytes.fromHex("8080808008")))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining("a length of 1073741824");
    assertThatThrownBy(() -> Topic.ENROLMENTS.codec().decode(Bytes.fromHex("0000008080808008")))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining("a length of 1073741824");
  }

  private static <T> T read(Topic<T> topic, byte[] wire) {
    Frame frame = Frame.parse(wire);
    return topic.codec().decode(frame.body(), Catalogue.IDS.schemaOf(frame.schemaId()));
  }

  private static byte[] announcement() {
    double[] one = {1};
    Grid grid =
        new Grid(
            new Horizon(Instant.EPOCH, Duration.ofHours(1), 1, ZoneId.of("Europe/Madrid")),
            one,
            one,
            one,
            new Connection(one, one, one, one, 0, 0),
            List.of(new Generator("gas", 1, List.of(new Segment(2, 3)), 0, 0, true, 1, 1, 1)));
    Terms terms =
        new Terms(
            Method.CHAIN,
            0,
            0,
            0,
            Neighbours.AUTO,
            null,
            Duration.ZERO,
            Duration.ZERO,
            Protocol.V1);
    RoundRecord record =
        new RoundRecord(
            "run",
            Bytes.EMPTY,
            Bytes.EMPTY,
            Bytes.EMPTY,
            new Announcement(Instant.EPOCH, Instant.EPOCH, grid, terms, DIGEST, DIGEST, 1, 2));
    return new Frame(
            Catalogue.IDS.idOf(Topic.ROUNDS, Topic.ROUNDS.codec().schema()),
            Topic.ROUNDS.codec().encode(record))
        .toBytes();
  }
}
