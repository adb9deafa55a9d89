package io.hushgrid.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

class RecordCodecTest {
  private static final String VERSION =
      """
      {"type": "record", "name": "Meter", "fields": [
        {"name": "kw", "type": "int"},
        {"name": "kind", "type": {"type": "enum", "name": "Kind", "symbols": ["HOME"%s]}},
        {"name": "event", "type": [{"type": "record", "name": "Read", "fields": []}%s]}%s]}
      """;
  private static final KnownSchema OLD = schema("", "", "");
  private static final KnownSchema NEW =
      schema(
          ", \"SHOP\"",
          ", {\"type\": \"record\", \"name\": \"Reset\", \"fields\": []}",
          ", {\"name\": \"note\", \"type\": \"string\", \"default\": \"\"}");
  private static final RecordCodec<Gauge> CODEC = new RecordCodec<>(NEW, Gauge.class);

  enum Kind {
    @AvroName("HOME")
    HOUSE,
    SHOP
  }

  sealed interface Event permits Reading, Reset {}

  @AvroName("Read")
  record Reading() implements Event {}

  record Reset() implements Event {}

  record Gauge(@AvroName("kw") int power, Kind kind, Event event, String note) {}

  private static KnownSchema schema(String symbol, String branch, String field) {
    return KnownSchema.of(new Schema.Parser().parse(VERSION.formatted(symbol, branch, field)));
  }

  @Test
  void renamedJavaTypesWriteAndReadTheOlderVersionsBytes() {
    Gauge gauge = new Gauge(3, Kind.HOUSE, new Reading(), "");
    // Zig-zag 3, the first symbol, the first branch.
    Bytes old = Bytes.fromHex("060000");
    assertThat(CODEC.encode(gauge, OLD)).isEqualTo(old);
    assertThat(CODEC.decode(old, OLD)).isEqualTo(gauge);
    assertThat(CODEC.fits(gauge, OLD)).isTrue();
  }

  @Test
  void anOlderVersionRefusesByNameWhatItCannotHold() {
    Gauge noted = new Gauge(3, Kind.HOUSE, new Reading(), "checked");
    assertThat(CODEC.fits(noted, OLD)).isFalse();
    assertThat(CODEC.fits(noted, NEW)).isTrue();
    assertThatThrownBy(() -> CODEC.encode(noted, OLD)).hasMessageContaining("Meter.note");
    assertThatThrownBy(() -> CODEC.encode(new Gauge(3, Kind.SHOP, new Reading(), ""), OLD))
        .hasMessageContaining("Kind SHOP");
    assertThatThrownBy(() -> CODEC.encode(new Gauge(3, Kind.HOUSE, new Reset(), ""), OLD))
        .hasMessageContaining("Reset");
  }
}
