package lnss.firmware.wire;

/**
 * The CRC of GPS CNAV, RTCM 3 and LunaNet, eight bytes at a time.
 *
 * <p>Source: IS-GPS-705, Navstar GPS Space Segment/User Segment L5 Interfaces.
 */
public final class Crc24q {
  /** The register is kept in the top 24 bits of an int. */
  private static final int POLYNOMIAL = 0x864CFB00;

  private static final int[] TABLE = new int[8 * 256];

  static {
    for (int i = 0; i < TABLE.length; i++) {
      int crc = i < 256 ? i << 24 : TABLE[i - 256];
      for (int bit = 0; bit < 8; bit++) {
        crc = (crc << 1) ^ (crc < 0 ? POLYNOMIAL : 0);
      }
      TABLE[i] = crc;
    }
  }

  private Crc24q() {}

  public static int of(byte[] bytes, int length) {
    int crc = 0;
    int at = 0;
    for (; at + 8 <= length; at += 8) {
      crc = slice(bytes, at + 4, 0, 0) ^ slice(bytes, at, crc, 1024);
    }
    for (; at < length; at++) {
      crc = (crc << 8) ^ TABLE[(crc >>> 24) ^ (bytes[at] & 255)];
    }
    return crc >>> 8;
  }

  /** Four bytes, with the register added to them, through four of the tables. */
  private static int slice(byte[] bytes, int at, int crc, int base) {
    return (TABLE[base + 768 + (((crc >>> 24) ^ bytes[at]) & 255)]
            ^ TABLE[base + 512 + (((crc >>> 16) ^ bytes[at + 1]) & 255)])
        ^ (TABLE[base + 256 + (((crc >>> 8) ^ bytes[at + 2]) & 255)]
            ^ TABLE[base + (bytes[at + 3] & 255)]);
  }
}
