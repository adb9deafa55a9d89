package io.hushgrid.protocol.identity;

import io.hushgrid.protocol.crypto.Hash;
import io.hushgrid.protocol.crypto.SigningKey;
import io.hushgrid.schemas.Bytes;
import io.hushgrid.schemas.message.Ceilings;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * What a host asks the authority to certify. It holds no household's id.
 *
 * @param name The pool's name.
 * @param key The pool's public key.
 * @param node Where its households are connected; empty for the root.
 * @param ceilings The most that it wants to answer for.
 * @param consents For each single agent that moves into the pool, its key and its signature. A move
 *     revokes the agent's block, so no host may ask for it in another's name.
 * @param signature The pool's signature over all the rest.
 */
public record SignedPoolRequest(
    String name,
    Bytes key,
    String node,
    Ceilings ceilings,
    Map<Bytes, Bytes> consents,
    Bytes signature) {
  private static final String KIND = "pool-request";

  /** Refuses a name that is not plain. */
  public SignedPoolRequest {
    PoolNames.requirePlain(name);
    consents = Collections.unmodifiableMap(new TreeMap<>(consents));
  }

  /** Asks for a pool with this key, into which these single agents move. */
  public static SignedPoolRequest sign(
      String name, SigningKey key, String node, Ceilings ceilings, Collection<SigningKey> moving) {
    Bytes consent = consent(name, key.publicKey(), node);
    Map<Bytes, Bytes> consents =
        moving.parallelStream()
            .collect(Collectors.toMap(SigningKey::publicKey, agent -> agent.sign(consent)));
    Bytes digest =
        new SignedPoolRequest(name, key.publicKey(), node, ceilings, consents, Bytes.EMPTY)
            .digest();
    return new SignedPoolRequest(name, key.publicKey(), node, ceilings, consents, key.sign(digest));
  }

  /** Reads a request. The {@link Registrar} checks its signatures. */
  public static SignedPoolRequest read(Path file) {
    FieldFile fields = FieldFile.read(file, KIND);
    Map<Bytes, Bytes> consents = new HashMap<>();
    fields
        .each("move", line -> FieldFile.keyAnd(line, Bytes::fromHex))
        .forEach(move -> consents.put(move.getKey(), move.getValue()));
    return new SignedPoolRequest(
        fields.one("name", PoolNames::requirePlain),
        fields.one("key", FieldFile::key),
        fields.all("node").isEmpty()
            ? ""
            : fields.one("node", text -> URLDecoder.decode(text, StandardCharsets.UTF_8)),
        new Ceilings(
            fields.one("most-agents", text -> new Ceilings(Integer.parseInt(text), 1).agents()),
            fields.one("most-kw", text -> new Ceilings(1, Double.parseDouble(text)).kw())),
        consents,
        fields.one("signature", Bytes::fromHex));
  }

  /** Writes it to a file that must not exist yet. */
  public void write(Path file) {
    List<String> lines = new ArrayList<>(List.of("name " + name, "key " + key.hex()));
    if (!node.isEmpty()) {
      lines.add("node " + URLEncoder.encode(node, StandardCharsets.UTF_8));
    }
    lines.add("most-agents " + ceilings.agents());
    lines.add("most-kw " + ceilings.kw());
    lines.add("signature " + signature.hex());
    consents.forEach((agent, signed) -> lines.add("move " + agent.hex() + " " + signed.hex()));
    FieldFile.create(file, KIND, lines, false);
  }

  void checkSignatures() {
    if (!SigningKey.verifies(key, digest(), signature)) {
      throw new IllegalArgumentException(
          "the pool's key did not sign this request as it stands; ask the host for a new one");
    }
    Bytes consent = consent(name, key, node);
    consents.entrySet().parallelStream()
        .filter(move -> !SigningKey.verifies(move.getKey(), consent, move.getValue()))
        .findFirst()
        .ifPresent(
            move -> {
              throw new IllegalArgumentException(
                  "agent "
                      + Hash.fingerprint(move.getKey())
                      + " did not consent to move into this pool");
            });
  }

  static Bytes consent(String name, Bytes key, String node) {
    return Hash.of("hushgrid/move/v1").add(name).add(key).add(node).finish();
  }

  Bytes digest() {
    Hash hash =
        Hash.of("hushgrid/pool-request/v1")
            .add(consent(name, key, node))
            .add(ceilings.agents())
            .add(Double.doubleToLongBits(ceilings.kw()));
    consents.keySet().forEach(hash::add);
    return hash.finish();
  }
}
