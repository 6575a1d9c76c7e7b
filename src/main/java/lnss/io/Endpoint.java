package lnss.io;

import java.net.InetSocketAddress;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where to listen: PORT, which means loopback, or HOST:PORT. */
public final class Endpoint {
  private Endpoint() {}

  public static InetSocketAddress parse(String option, String text) {
    Matcher parts = Pattern.compile("(?:(.+):)?(\\d{1,5})").matcher(text);
    if (parts.matches() && Integer.parseInt(parts.group(2)) <= 65_535) {
      var address =
          new InetSocketAddress(
              Objects.requireNonNullElse(parts.group(1), "127.0.0.1"),
              Integer.parseInt(parts.group(2)));
      if (!address.isUnresolved()) {
        return address;
      }
    }
    throw new BadInput(
        option
            + " "
            + BadInput.quote(text)
            + " is not an address to listen on. Write PORT, or HOST:PORT with an address of this machine.");
  }

  public static Breakdown unavailable(InetSocketAddress address, Exception cause) {
    return new Breakdown(
        "cannot listen on "
            + address.getHostString()
            + ":"
            + address.getPort()
            + ": "
            + Breakdown.reason(cause)
            + ". Choose another port or address.");
  }
}
