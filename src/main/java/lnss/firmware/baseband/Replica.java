package lnss.firmware.baseband;

/**
 * A spreading code, stored as the chip indices of its transitions for the {@link Correlator}.
 *
 * <pre>{@code
 * code = +1 from edges[k] up to edges[k + 1] if k is even, and −1 if k is odd
 * }</pre>
 *
 * @param edges starts at 0 and ends at the code's length. The first and the last run may be empty
 */
record Replica(char[] edges) {
  static Replica of(byte[] code) {
    var edges = new StringBuilder().append((char) 0);
    for (int chip = 0; chip < code.length; chip++) {
      if (code[chip] != (chip == 0 ? 0 : code[chip - 1])) {
        edges.append((char) chip);
      }
    }
    do {
      edges.append((char) code.length);
    } while (edges.length() % 2 == 0);
    return new Replica(edges.toString().toCharArray());
  }

  int chips() {
    return edges[edges.length - 1];
  }
}
