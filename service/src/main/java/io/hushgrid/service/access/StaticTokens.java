package io.hushgrid.service.access;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.series.BadInputException;
import io.hushgrid.service.Settings;
import io.quarkus.security.identity.SecurityIdentity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The tokens of a site without an identity provider. Only their digests are kept. */
final class StaticTokens {
  private static final int SHORTEST = 16;

  private final List<Entry> entries = new ArrayList<>();

  private record Entry(byte[] digest, SecurityIdentity caller) {}

  StaticTokens(AccessSettings settings) {
    settings
        .readToken()
        .ifPresent(token -> add(token.strip(), Roles.READ, null, "hushgrid.access.read-token"));
    settings
        .runToken()
        .ifPresent(token -> add(token.strip(), Roles.RUN, null, "hushgrid.access.run-token"));
    settings.tokensFile().ifPresent(this::addAll);
  }

  /** Each line is {@code TOKEN ROLE} or {@code TOKEN ROLE AGENT}. */
  private void addAll(Path file) {
    List<String> lines;
    try {
      lines = Files.readAllLines(file);
    } catch (IOException e) {
      throw Settings.refusal("access.tokens-file", "names " + file + ", which cannot be read");
    }
    for (int index = 0; index < lines.size(); index++) {
      String line = lines.get(index).replace("\uFEFF", "").strip();
      if (line.isEmpty() || line.startsWith("#")) {
        continue;
      }
      String place = file + ", line " + (index + 1);
      String[] words = line.split("\\s+", 3);
      if (words.length < 2 || !Set.of(Roles.READ, Roles.RUN).contains(words[1])) {
        throw new BadInputException(
            place + ": write a token, then read or run, then an agent's id if it is for one alone");
      }
      add(words[0], words[1], words.length > 2 ? words[2] : null, place);
    }
  }

  private void add(String token, String role, @Nullable String agentId, String place) {
    if (token.length() < SHORTEST) {
      throw new BadInputException(place + ": a token has at least " + SHORTEST + " characters");
    }
    if (find(token).isPresent()) {
      throw new BadInputException(place + ": this token has been given already");
    }
    entries.add(new Entry(digest(token), Roles.identity(() -> place, Set.of(role), agentId)));
  }

  boolean isEmpty() {
    return entries.isEmpty();
  }

  /** Compares with every entry in full, so the time taken says nothing about any token. */
  Optional<SecurityIdentity> find(String token) {
    byte[] digest = digest(token);
    SecurityIdentity found = null;
    for (Entry entry : entries) {
      if (MessageDigest.isEqual(entry.digest(), digest)) {
        found = entry.caller();
      }
    }
    return Optional.ofNullable(found);
  }

  private static byte[] digest(String token) {
    return Hash.of("hushgrid/token").add(token).finish().toArray();
  }
}
