package io.hushgrid.series;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Text from a file or a request, in whichever encoding and archive it was saved. It can be read
 * many times. A workbook has no text, and gives its bytes instead.
 */
public final class TextSource {
  private static final int HEAD_BYTES = 4096;
  private static final char BYTE_ORDER_MARK = 0xFEFF;

  private static final Charset FALLBACK = Charset.forName("windows-1252");

  private final String name;
  private final Unpacked unpacked;

  private final Charset charset;

  private TextSource(String name, Unpacked unpacked, @Nullable Charset charset) {
    this.name = name;
    this.unpacked = unpacked;
    Charset given = unpacked.isWorkbook() ? StandardCharsets.UTF_8 : charset;
    try {
      this.charset = given == null ? detectCharset() : given;
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** The text of a file or a pipe. */
  public static TextSource of(Path file) {
    return of(file, null);
  }

  /** The text of a file or a pipe, in the given encoding if there is one. */
  public static TextSource of(Path file, @Nullable Charset charset) {
    String name = file.toString();
    try {
      if (!Files.exists(file) || Files.isDirectory(file)) {
        String problem = Files.exists(file) ? "this is a directory" : "no such file";
        throw BadInputException.in(name, problem + "; check the path");
      }
      return new TextSource(name, Unpacked.of(name, contentOf(file)), charset);
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** The text of a request's body, under a name for refusals. */
  public static TextSource posted(String name, byte[] bytes) {
    InputLimits.requireSize(name, bytes.length, InputLimits.MAX_POSTED_BYTES);
    return new TextSource(
        name, new Unpacked("", () -> new ByteArrayInputStream(bytes), false), null);
  }

  private static IOSupplier<InputStream> contentOf(Path file) throws IOException {
    IOSupplier<InputStream> content = () -> Files.newInputStream(file);
    if (Files.isRegularFile(file)) {
      InputLimits.requireSize(file.toString(), Files.size(file), InputLimits.MAX_FILE_BYTES);
      return content;
    }
    // A pipe can be read only once, so it is held in memory, under a lower limit.
    byte[] bytes = Unpacked.held(file.toString(), content);
    return () -> new ByteArrayInputStream(bytes);
  }

  /** The same text under another name. */
  public TextSource named(String other) {
    return new TextSource(other, unpacked, charset);
  }

  /** What refusals call this text. */
  public String name() {
    return name;
  }

  /** The encoding that it was found to have. */
  public Charset charset() {
    return charset;
  }

  /** Whether it is in the code page that is assumed for text that is not Unicode. */
  public boolean isInAssumedCodePage() {
    return charset.equals(FALLBACK);
  }

  /** Whether its name, once unpacked, has this ending, in any letter case. */
  public boolean endsWith(String ending) {
    String own = unpacked.member().isEmpty() ? name : unpacked.member();
    return own.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", "").endsWith(ending);
  }

  /** Whether it is an Office Open XML workbook. */
  public boolean isWorkbook() {
    return unpacked.isWorkbook();
  }

  /** Its bytes, out of any archive. */
  public InputStream bytes() throws IOException {
    return unpacked.content().get();
  }

  /** Reads from the start, past any byte order mark. */
  public BufferedReader open() throws IOException {
    if (isWorkbook()) {
      throw refuse("this is a workbook, not text; give JSON or YAML here");
    }
    BufferedReader reader = new BufferedReader(new InputStreamReader(bytes(), charset));
    do {
      reader.mark(1);
    } while (reader.read() == BYTE_ORDER_MARK);
    reader.reset();
    return reader;
  }

  /** How it starts, without blank space, from which to tell the format. */
  public String start() {
    return head(HEAD_BYTES).strip();
  }

  /** The first characters. */
  public String head(int length) {
    try (Reader reader = open()) {
      char[] head = new char[length];
      return new String(head, 0, Math.max(0, reader.read(head)));
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** A refusal of this text. The problem should end with its mend. */
  public BadInputException refuse(String problem) {
    return BadInputException.in(name, problem);
  }

  /** The refusal for a failure to read this text. */
  public BadInputException unreadable(IOException cause) {
    return unreadable(name, cause);
  }

  private static BadInputException unreadable(String name, IOException cause) {
    String why = cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage();
    return new BadInputException(
        name + ": cannot be read (" + Wording.plain(why == null ? "it ends too early" : why) + ")",
        cause);
  }

  private Charset detectCharset() throws IOException {
    byte[] head;
    try (InputStream in = bytes()) {
      head = in.readNBytes(HEAD_BYTES);
    }
    String hex = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
    if (hex.matches("(504b0304|d0cf11e0|1f8b|25504446|377abcaf|52617221).*")) {
      throw refuse(
          "this is an old workbook, an archive or a PDF, not text; save it as CSV or .xlsx");
    }
    if (hex.matches("fffe0000|..000000") && !hex.startsWith("00")) {
      return Charset.forName("UTF-32LE");
    }
    if (hex.matches("0000feff|000000..") && !hex.endsWith("00")) {
      return Charset.forName("UTF-32BE");
    }
    if (hex.matches("fffe.*|(?!00)..00..00")) {
      return StandardCharsets.UTF_16LE;
    }
    if (hex.matches("feff.*|00(?!00)..00..")) {
      return StandardCharsets.UTF_16BE;
    }
    if (IntStream.range(0, head.length).filter(i -> head[i] >= 0 && head[i] < '\t').count() * 50
        > head.length) {
      throw refuse("this is not a text file; save it as UTF-8 text");
    }
    if (isUtf8()) {
      return StandardCharsets.UTF_8;
    }
    // An accented Latin letter in UTF-8 is a pair of bytes that no Western text has otherwise.
    boolean partlyUtf8 =
        IntStream.range(1, head.length)
            .anyMatch(i -> head[i - 1] == (byte) 0xC3 && head[i] < (byte) 0xC0);
    if (hex.startsWith("efbbbf") || partlyUtf8) {
      throw refuse("only part of it is UTF-8; save it all as UTF-8, or name its encoding");
    }
    return FALLBACK;
  }

  private boolean isUtf8() throws IOException {
    try (Reader strict = new InputStreamReader(bytes(), StandardCharsets.UTF_8.newDecoder())) {
      strict.transferTo(Writer.nullWriter());
      return true;
    } catch (CharacterCodingException e) {
      return false;
    }
  }
}
