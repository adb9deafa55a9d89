package io.hushgrid.series.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.hushgrid.schemas.message.Horizon;
import io.hushgrid.series.InputLimits;
import io.hushgrid.series.Quantity;
import io.hushgrid.series.TextSource;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FileSeriesTest {
  private static final Horizon MAY = SeriesFiles.hours("2024-05-12T22:00:00Z", 2);
  private static final Horizon AUTUMN = SeriesFiles.hours("2024-10-27T00:00:00Z", 3);

  @TempDir Path directory;

  private double[] read(byte[] file, String options, Horizon horizon, Quantity quantity)
      throws IOException {
    return new SeriesFiles(directory).read(file, options, horizon, quantity);
  }

  private double[] read(String file, String options, Horizon horizon, Quantity quantity)
      throws IOException {
    return read(file.getBytes(StandardCharsets.UTF_8), options, horizon, quantity);
  }

  private double[] power(String file, String options) throws IOException {
    return read(file, options, MAY, Quantity.POWER);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-05-13 00:00,1500\n2024-05-13 01:00,2.5",
        "Exported;2024-05-14\n\nSite \"North\"\nZeit;Last [kW]\n\n13.05.2024 01:00;2,5\n13.05.2024 00:00;1.500\n;\nSum;1.502,5",
        "Date\tStart\tEnd\tLoad (MW)\n5/13/2024\t12:00 AM\t1:00 AM\t1.5\n5/13/2024\t1:00 AM\t2:00 AM\t0.0025",
        "Date (UTC),Load\n,Power (W)\n2024-05-12 22:00,1500000\n2024-05-12 23:00,2500",
        "day,time,kW\n2024-05-13,00:00-01:00,1500\n2024-05-13,01:00-02:00,2.5",
        "day,hours,kW\n2024-05-13,00 - 01,1500\n2024-05-13,01 - 02,2.5",
        "time,kW\n2024-05-13 00:00,１５００\n2024-05-13 01:00,２．５",
        "day,hour,kW\n2024-05-13,0,1500\n2024-05-13,1,2.5",
        "day,Hour ending,kW\n2024-05-13,1,1500\n2024-05-13,2,2.5",
        "HOURENDING,kW\n2024-05-13 01:00,1500\n2024-05-13 02:00,2.5",
        "Date (HE),kW\n05/13/2024 01,1500\n05/13/2024 02,2.5",
        "day,Hr_End,kW\n2024-05-13,1,1500\n2024-05-13,2,2.5",
        "day,Hour Ending (UTC),kW\n2024-05-12,23,1500\n2024-05-12,24,2.5",
        "day,time,kW\n2024-05-12,24:00,9\n2024-05-13,01:00,1500\n2024-05-13,02:00,2.5",
        "REGION,SETTLEMENTDATE,kW\nA,2024/05/13 08:00:00,9\nA,2024/05/13 09:00:00,1500\nA,2024/05/13 10:00:00,2.5",
        "SETTLEMENTDATE,SETTLEMENTPERIOD,kW\n2024-05-13,1,1000\n2024-05-13,2,2000\n2024-05-13,3,2\n2024-05-13,4,3",
        "Datum;von;Zeitzone von;bis;Zeitzone bis;kW\n12.05.2024;22:00;UTC;23:00;UTC;1500\n12.05.2024;23:00;UTC;00:00;UTC;2,5",
        "# local_time in Asia/Tokyo, time in UTC\ntime,kW\n2024-05-12 22:00,1500\n2024-05-12 23:00,2.5",
        "Radiation database:\tX\ntime,P\n20240512:2200,1500000\n20240512:2300,2500\n\nP: output (W)",
        "Period end,kW\n2024-05-13 01:00,1500\n2024-05-13 02:00,2.5",
        "HourDK,HourUTC,kW\n2024-05-13 00:00,2024-05-12 22:00,1500\n2024-05-13 01:00,2024-05-12 23:00,2.5",
        "time,kW\n12/05/2024 23:00,9\n13/05/2024 00:00,\"1,500\"\n13/05/2024 01:00,2.5",
        "kWh,Start,End\n700,2024-05-13 00:00,2024-05-13 00:30\n800,2024-05-13 00:30,2024-05-13 01:00\n5,2024-05-13 01:00,2024-05-13 03:00"
      })
  void readsTheSameLoadFromEveryLayout(String file) throws IOException {
    assertThat(power(file, "")).containsExactly(new double[] {1500, 2.5}, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
  void readsEveryEncoding(String encoding) throws IOException {
    byte[] file =
        "Zeit;Dänemark [€/MWh];Belgien\r\n13.05.2024 00:00;-10;1\r\n13.05.2024 01:00;20;2"
            .getBytes(Charset.forName(encoding));
    assertThat(read(file, "column: DÄNEMARK", MAY, Quantity.PRICE)).containsExactly(-0.01, 0.02);
  }

  @Test
  void summerTimeComesFirstInTheFilesDirection() throws IOException {
    String forward = "t,v\n2024-10-27 02:00,1\n2024-10-27 02:00,2\n2024-10-27 03:00,3";
    String backward = "t,v\n2024-10-27 03:00,3\n2024-10-27 02:00,2\n2024-10-27 02:00,1";
    assertThat(read(forward, "", AUTUMN, Quantity.POWER)).containsExactly(1, 2, 3);
    assertThat(read(backward, "", AUTUMN, Quantity.POWER)).containsExactly(1, 2, 3);
  }

  @Test
  void theSkippedSpringHourMayBeEmptyButNotFilled() throws IOException {
    String file =
        "t,v\n31.03.2024 01:00 - 31.03.2024 02:00,1\n31.03.2024 02:00 - 31.03.2024 03:00,%s\n31.03.2024 03:00 - 31.03.2024 04:00,2";
    Horizon spring = SeriesFiles.hours("2024-03-31T00:00:00Z", 2);
    assertThat(read(file.replace("%s", ""), "", spring, Quantity.POWER)).containsExactly(1, 2);
    assertThatThrownBy(() -> read(file.replace("%s", "7"), "", spring, Quantity.POWER))
        .hasMessageContainingAll("line 3", "set zone");
  }

  @Test
  void hoursThatEndAt24FollowTheClockAndOthersCountFromMidnight() throws IOException {
    String byClock =
        "day,Hour ending,v\n2024-10-27,3,1\n2024-10-27,03X,2\n2024-10-27,4,3\n2024-10-27,24,9";
    String elapsed =
        "day,Hour ending,v\n2024-10-27,3,1\n2024-10-27,4,2\n2024-10-27,5,3\n2024-10-27,24,9\n2024-10-27,25,9";
    assertThat(read(byClock, "", AUTUMN, Quantity.POWER)).containsExactly(1, 2, 3);
    assertThat(read(elapsed, "", AUTUMN, Quantity.POWER)).containsExactly(1, 2, 3);
    String spring = "day,Hour ending,v\n2024-03-31,4,1\n2024-03-31,5,2\n2024-03-31,24,9";
    assertThat(read(spring, "", SeriesFiles.hours("2024-03-31T01:00:00Z", 2), Quantity.POWER))
        .containsExactly(1, 2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "02:00,1\n2024-10-27 03:00",
        "03:00,1\n2024-10-27 03:00",
        "03:00,1\n2024-10-27 03:00 DST"
      })
  void theRepeatedHourMayEndOnEitherClock(String ends) throws IOException {
    String file = "End,v\n2024-10-27 02:00,9\n2024-10-27 " + ends + ",2\n2024-10-27 04:00,3";
    assertThat(read(file, "", AUTUMN, Quantity.POWER)).containsExactly(1, 2, 3);
  }

  @Test
  void settlementPeriodsThatAreNoHalfHoursAreRefused() {
    assertThatThrownBy(() -> power("day,Settlement period,v\n2024-05-13,1,1\n2024-05-13,96,2", ""))
        .hasMessageContaining("not the half hours of a day");
  }

  @Test
  void aColumnFilledInEverySecondRowHasTwiceTheStep() throws IOException {
    StringBuilder file = new StringBuilder("t,v\n");
    for (int hour = 0; hour < 24; hour++) {
      file.append("2024-05-13 " + hour + ":00," + hour + "\n2024-05-13 " + hour + ":30,\n");
    }
    assertThat(power(file.toString(), "")).containsExactly(0, 1);
    assertThatThrownBy(() -> power(file.toString().replace(" 1:00,1", " 1:00,"), ""))
        .hasMessageContaining("no value for the period");
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r"})
  void rowsBeyondTheLimitAreRefused(String lineEnd) {
    String file = "t,v\n2024-05-13 00:00,1" + lineEnd.repeat(InputLimits.MAX_ROWS + 1);
    assertThatThrownBy(() -> power(file, "")).hasMessageContaining("limit of 5000000 rows");
  }

  @Test
  void aFileBeyondTheLimitIsRefusedUnread() throws IOException {
    Path path = directory.resolve("large");
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      file.setLength(InputLimits.MAX_FILE_BYTES + 1);
    }
    assertThatThrownBy(() -> TextSource.of(path, null)).hasMessageContaining("limit of 512 MiB");
  }

  @Test
  void aMissingRowIsAGapNamedByItsPeriod() {
    assertThatThrownBy(
            () -> power("t,v\n2024-05-12 23:00,1\n2024-05-13 00:00,1\n2024-05-13 02:00,1", ""))
        .hasMessageContaining("no value for the period from 2024-05-13T01:00:00+02:00");
  }

  @Test
  void ambiguityIsRefusedUntilAnOptionSettlesIt() throws IOException {
    String numbers = "t;v\n2024-05-13 00:00;1.500\n2024-05-13 01:00;2";
    assertThatThrownBy(() -> power(numbers, "")).hasMessageContainingAll("line 2", "set decimal");
    assertThat(power(numbers, "decimal: comma")).containsExactly(1500, 2);

    String dates = "t,v\n01/02/2024 01:00,1\n01/02/2024 02:00,2";
    Horizon february = SeriesFiles.hours("2024-02-01T00:00:00Z", 2);
    assertThatThrownBy(() -> read(dates, "", february, Quantity.POWER))
        .hasMessageContaining("set dateOrder");
    assertThat(read(dates, "dateOrder: day-first", february, Quantity.POWER)).containsExactly(1, 2);

    String areas = "t,area,v\n2024-05-13 00:00,A,60\n2024-05-13 00:00,B,70\n2024-05-13 01:00,B,80";
    assertThatThrownBy(() -> power(areas, "")).hasMessageContainingAll("line 3", "where");
    assertThat(power(areas, "where: {area: B}")).containsExactly(70, 80);
    assertThatThrownBy(() -> read(areas, "where: {area: B}", MAY, Quantity.PRICE))
        .hasMessageContaining("set unit");
  }

  @Test
  void anOpenQuotationIsRefusedByItsLine() {
    assertThatThrownBy(() -> power("t,v\n2024-05-13 00:00,1\n2024-05-13 01:00,\"2\n", ""))
        .hasMessageContainingAll("line 3", "quoted cell");
  }

  @Test
  void anUnquotedDecimalCommaIsNotCutOff() {
    assertThatThrownBy(() -> power("t,v\n2024-05-13 00:00,1,5\n2024-05-13 01:00,2,5", ""))
        .hasMessageContaining("3 cells under 2 headers");
  }

  @Test
  void a44FillsOmittedPointsOnlyUnderA03AndTakesSequenceOne() throws IOException {
    assertThat(read(a44("A03"), "", MAY, Quantity.PRICE))
        .containsExactly(new double[] {0.04, 0.06}, within(1e-12));
    assertThatThrownBy(() -> read(a44("A01"), "", MAY, Quantity.PRICE))
        .hasMessageContaining("no value for the period from 2024-05-13T00:00");
  }

  @Test
  void a44MayDeclareNoEntities() throws IOException {
    Path other = Files.writeString(directory.resolve("other"), "A44");
    String document =
        "<!DOCTYPE d [<!ENTITY e SYSTEM '" + other.toUri() + "'>]><d><type>&e;</type></d>";
    assertThatThrownBy(() -> read(document, "", MAY, Quantity.PRICE))
        .hasMessageContaining("DOCTYPE is not allowed");
  }

  private static String a44(String curve) {
    return "<Publication_MarketDocument><type>A44</type>"
        + auction(2, curve, 999)
        + auction(1, curve, 40)
        + "</Publication_MarketDocument>";
  }

  private static String auction(int sequence, String curve, int price) {
    return """
        <TimeSeries><currency_Unit.name>EUR</currency_Unit.name><price_Measure_Unit.name>MWH</price_Measure_Unit.name>
        <classificationSequence_AttributeInstanceComponent.position>%d</classificationSequence_AttributeInstanceComponent.position>
        <curveType>%s</curveType><Period><resolution>PT30M</resolution>
        <timeInterval><start>2024-05-12T22:00Z</start><end>2024-05-13T00:00Z</end></timeInterval>
        <Point><position>1</position><price.amount>%d</price.amount></Point>
        <Point><position>4</position><price.amount>80</price.amount></Point></Period></TimeSeries>
        """
        .formatted(sequence, curve, price);
  }
}
