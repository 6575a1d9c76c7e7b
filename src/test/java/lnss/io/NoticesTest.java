package lnss.io;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NoticesTest {
  @Test
  void theKindAndNotTheWordingDecidesWhatIsKept(@TempDir Path folder) {
    var notices = new Notices();
    var file = new Notice(Notice.Kind.INPUT, "warning: a.csv has 3 rows");
    var doubt = new Notice(Notice.Kind.WARNING, "the path ends early");
    var event = new Notice(Notice.Kind.EVENT_WARNING, "at 10 s, a pose was dropped");
    var status = new Notice(Notice.Kind.STATUS, "waiting");
    assertThat(Stream.of(file, doubt, event, status, file, doubt, event, status).map(notices::add))
        .containsExactly(true, true, true, true, false, false, true, true);
    assertThat(notices.warnings()).containsExactly("warning: the path ends early");
    notices.writeTo(new OutputFolder(folder));
    assertThat(folder.resolve("inputs.txt"))
        .hasContent("warning: a.csv has 3 rows\nwarning: the path ends early\n");
    new Notices().writeTo(new OutputFolder(folder));
    assertThat(folder.resolve("inputs.txt")).doesNotExist();
  }
}
