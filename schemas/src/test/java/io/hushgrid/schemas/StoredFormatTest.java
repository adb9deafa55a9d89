package io.hushgrid.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.hushgrid.schemas.StoredFormat.Header;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The expected bytes are worked out from Avro's specification. */
class StoredFormatTest {
  private static final HexFormat HEX = HexFormat.of();
  private static final Map<String, Meter> BY_BYTES =
      Map.of(
          "010261", new Meter("a", 1, null),
          "02026106", new Meter("a", 3, null),
          "0302610202026e", new Meter("a", 1, "n"));

  private final StoredFormat<Meter> today =
      new StoredFormat<>(Meter.class, "meter", 3, Header.BYTE);
  private final StoredFormat<FirstMeter> first =
      new StoredFormat<>(FirstMeter.class, "meter", 1, Header.BYTE);

  record FirstMeter(String id) {}

  record Meter(String id, int phases, String node) {}

  @Test
  void writesTheOldestVersionThatHoldsTheValue() {
    BY_BYTES.forEach((hex, meter) -> assertThat(today.write(meter)).isEqualTo(HEX.parseHex(hex)));
  }

  @Test
  void readsEveryVersionIntoTodaysRecord() {
    BY_BYTES.forEach((hex, meter) -> assertThat(today.read(HEX.parseHex(hex))).isEqualTo(meter));
  }

  @Test
  void anEarlierReleaseReadsWhatUsesNothingNewAndRefusesTheRestByName() {
    assertThat(first.read(today.write(new Meter("a", 1, null)))).isEqualTo(new FirstMeter("a"));
    assertThatThrownBy(() -> first.read(today.write(new Meter("a", 3, null))))
        .isInstanceOf(UnknownVersionException.class)
        .hasMessageContainingAll("'meter' has version 2", "up to version 1");
  }

  @Test
  void aFrameHasTheVersionAsItsId() {
    StoredFormat<Meter> framed = new StoredFormat<>(Meter.class, "meter", 3, Header.FRAME);
    assertThat(framed.write(new Meter("a", 3, null))).isEqualTo(HEX.parseHex("0000000002026106"));
    assertThat(framed.read(HEX.parseHex("00000000010261"))).isEqualTo(new Meter("a", 1, null));
    assertThatThrownBy(() -> framed.read(HEX.parseHex("00000001010261")))
        .isInstanceOf(UnknownVersionException.class)
        .hasMessageContaining("version 257");
  }

  @Test
  void damagedBytesAreMalformed() {
    for (String hex : List.of("", "01", "000261", "ff0261", "01026106", "020261")) {
      assertThatThrownBy(() -> today.read(HEX.parseHex(hex)))
          .as(hex)
          .isInstanceOf(MalformedException.class);
    }
  }
}
