package io.hushgrid.service.access;

import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * The rules of local mode. With no login, the danger is a web page in the user's own browser: it
 * can send requests to loopback, or point a name of its own there.
 */
final class LocalOnly {
  private static final String LOOPBACK = "localhost|127(\\.[0-9]{1,3}){3}";
  private static final Pattern ADDRESS = Pattern.compile(LOOPBACK + "|::1");
  private static final Pattern HOST =
      Pattern.compile("(" + LOOPBACK + "|\\[::1])(:[0-9]{1,5})?", Pattern.CASE_INSENSITIVE);

  private LocalOnly() {}

  static boolean isLoopback(String address) {
    return ADDRESS.matcher(address).matches();
  }

  /** Why a request is refused, if it is. An absent header is the empty string. */
  static Optional<String> objection(String method, String host, UnaryOperator<String> header) {
    if (!HOST.matcher(host).matches()) {
      return Optional.of("In local mode, the Host header must be localhost or a loopback address.");
    }
    String origin = header.apply("Origin");
    boolean foreignOrigin =
        !origin.isEmpty()
            && !origin.equalsIgnoreCase("http://" + host)
            && !origin.equalsIgnoreCase("https://" + host);
    boolean foreignSite =
        !Set.of("", "none", "same-origin").contains(header.apply("Sec-Fetch-Site"));
    // Following a link shows the page to the user alone, not to the site that held the link.
    boolean link = method.equals("GET") && header.apply("Sec-Fetch-Dest").equals("document");
    return foreignOrigin || (foreignSite && !link)
        ? Optional.of("In local mode, requests from other sites are refused.")
        : Optional.empty();
  }
}
