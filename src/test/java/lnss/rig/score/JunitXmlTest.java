package lnss.rig.score;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.StringReader;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;

class JunitXmlTest {
  private static List<Element> elements(String xml, String tag) throws Exception {
    NodeList nodes =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(xml)))
            .getElementsByTagName(tag);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }

  private static String name(Element verdict) {
    return ((Element) verdict.getParentNode()).getAttribute("name");
  }

  @Test
  void limitsAndChecksBecomeCasesThatTheSuiteCountsRightly() throws Exception {
    RunSummary run = Runs.whole("limits.max_hdop=0.1", "checks.enabled=true").summary();
    String xml = JunitXml.of(List.of(JunitXml.Suite.of("a<b", run, "lnss run \"a&b\"")));
    assertThat(elements(xml, "failure"))
        .singleElement()
        .satisfies(
            failure -> {
              assertThat(name(failure)).isEqualTo("max_hdop");
              assertThat(failure.getTextContent())
                  .startsWith("max_hdop is 0.1")
                  .endsWith("\nTo repeat: lnss run \"a&b\"");
            });
    assertThat(elements(xml, "skipped"))
        .noneMatch(each -> each.getTextContent().contains("To repeat"))
        .extracting(JunitXmlTest::name)
        .contains("protection")
        .doesNotContain("position");
    assertThat(elements(xml, "testcase")).hasSize(1 + run.limits().size() + run.checks().size());
    assertThat(elements(xml, "testsuite"))
        .singleElement()
        .satisfies(
            suite ->
                assertThat(
                        Stream.of("name", "tests", "failures", "errors", "skipped")
                            .map(suite::getAttribute))
                    .containsExactly(
                        "a<b",
                        "" + elements(xml, "testcase").size(),
                        "1",
                        "0",
                        "" + elements(xml, "skipped").size()));
  }

  @Test
  void aRunThatDidNotFinishIsAnError() throws Exception {
    String xml =
        JunitXml.of(List.of(JunitXml.Suite.of("a", Runs.broken("no <disk>").summary(), "")));
    assertThat(elements(xml, "error"))
        .extracting(Element::getTextContent)
        .containsExactly("no <disk>");
  }
}
