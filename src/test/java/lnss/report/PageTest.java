package lnss.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import lnss.io.Json;
import lnss.io.Resources;
import org.junit.jupiter.api.Test;

class PageTest {
  @Test
  void aUsersTextCannotBreakOutOfTheTitleOrTheModel() throws IOException {
    String text = "</script></title><b>é";
    var out = new ByteArrayOutputStream();
    new Page(text, "").fact("note", text).write(out, "", List.of());
    String html = out.toString(UTF_8);
    String tag = "id=\"model\">";
    int from = html.indexOf(tag) + tag.length();
    Json model = Json.parse(html.substring(from, html.indexOf("</script>", from))).orElseThrow();
    assertThat(html.substring(0, from)).contains("<title>&lt;/script").doesNotContain("<b>");
    assertThat(model.objects("facts").get(0).text("value")).isEqualTo(text);
  }

  @Test
  void theFileHoldsItsScriptsAndNeedsNoNetwork() throws IOException {
    var out = new ByteArrayOutputStream();
    new Page("", "").write(out, "", List.of());
    String html = out.toString(UTF_8);
    assertThat(
            Stream.of(
                    Resources.text(Page.ECHARTS),
                    Resources.text("/lnss/report/plots.js"),
                    "<script src")
                .map(html::contains))
        .containsExactly(true, true, false);
  }

  @Test
  void theDigestLinesFactsUpAndEndsWithTheAlerts() {
    assertThat(new Page("", "").alert("LATE").fact("Fixes", "3").fact("HDOP, worst", "2").digest())
        .isEqualTo("Fixes        3\nHDOP, worst  2\nLATE\n");
    assertThat(new Page("", "").digest()).isEmpty();
  }

  @Test
  void anEmptyTableIsLeftOutAndAChapterKeepsItsPanelsInOrder() {
    Page chapter =
        new Page("", "Of the base")
            .table("Empty", List.of())
            .table("Rows", List.of(new Json().put("b", 1).put("a", 2)));
    List<Json> panels =
        new Page("", "").text("Intro", "Words").chapter("Base", chapter).model().objects("panels");
    assertThat(panels)
        .extracting(
            panel -> panel.text("title"),
            panel -> panel.text("text"),
            panel -> panel.text("columns"))
        .containsExactly(
            tuple("Intro", "Words", ""),
            tuple("Base", "Of the base", ""),
            tuple("Rows", "", "[b, a]"));
  }
}
