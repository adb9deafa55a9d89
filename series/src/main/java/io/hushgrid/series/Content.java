package io.hushgrid.series;

import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;

/** Bytes that can be read many times. */
interface Content {
  InputStream open() throws IOException;

  /** Its first four bytes in hexadecimal, which tell most formats apart. */
  default String signature() throws IOException {
    try (InputStream in = open()) {
      return HexFormat.of().formatHex(in.readNBytes(4));
    }
  }
}
