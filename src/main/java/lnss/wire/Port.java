package lnss.wire;

/** Takes messages: a firmware's input, or its way out. The bytes are only valid during the call. */
@FunctionalInterface
public interface Port {
  void accept(Channel channel, int id, byte[] bytes, int length);
}
