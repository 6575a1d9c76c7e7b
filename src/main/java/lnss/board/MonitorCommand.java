package lnss.board;

import java.util.concurrent.atomic.AtomicLong;
import lnss.command.Action;
import lnss.command.BrokerOptions;
import lnss.command.Console;
import lnss.firmware.wire.MessageType;
import lnss.io.Json;
import lnss.link.Subscription;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "monitor", description = "Print a rig's traffic, decoded.")
public final class MonitorCommand extends Action {
  @Mixin private BrokerOptions broker = new BrokerOptions();

  @Option(names = "--json", description = "One JSON object a line, with every field.")
  private boolean json;

  @Option(
      names = "--count",
      paramLabel = "N",
      description = "Stop after this many messages. 0 is never.")
  private long count = 0;

  @Override
  protected int run(Console console) {
    broker.warnOfIdle(this, null, console);
    var left = new AtomicLong(count <= 0 ? Long.MAX_VALUE : count);
    return broker.serve(
        "the monitor",
        MessageType.ALL.stream().map(Subscription::all).toList(),
        out ->
            (type, id, bytes, length) -> {
              if (left.get() > 0) {
                Json message = MessageDecoder.decode(type, id, bytes, length);
                left.set(
                    print((json ? message.toString() : MessageDecoder.line(message)) + "\n")
                        ? left.get() - 1
                        : 0);
              }
            },
        () -> left.get() > 0,
        console);
  }
}
