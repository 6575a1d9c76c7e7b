package lnss.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import lnss.io.Build;
import lnss.io.Json;
import lnss.io.Markup;
import lnss.io.OutputFolder;
import lnss.io.Resources;

/** A report as data. plots.js draws it, for files and for the live view alike. */
public final class Page {
  public static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

  private final List<String> alerts = new ArrayList<>();
  private final List<Json> facts = new ArrayList<>();
  private final List<Json> panels = new ArrayList<>();
  private final Json model;

  public Page(String title, String subtitle) {
    model =
        new Json()
            .put("title", title)
            .put("subtitle", subtitle)
            .put("alerts", alerts)
            .put("facts", facts)
            .put("panels", panels)
            .put("footer", "lnss " + Build.NAME);
  }

  public Json model() {
    return model;
  }

  public Page alert(String text) {
    alerts.add(text);
    return this;
  }

  public Page fact(String label, String value) {
    facts.add(new Json().put("label", label).put("value", value));
    return this;
  }

  /** Adds a panel of a kind that plots.js knows, and returns it to be filled in. */
  public Json panel(String kind, String title) {
    var panel = new Json().put("kind", kind).put("title", title);
    panels.add(panel);
    return panel;
  }

  public Chart chart(String title, String x, String y) {
    return new Chart(panel("chart", title).put("x", x).put("y", y));
  }

  /** The first row's keys are the columns. Without rows there is no table. */
  public Page table(String title, List<Json> rows) {
    if (!rows.isEmpty()) {
      panel("table", title).put("columns", rows.get(0).keys()).put("rows", rows);
    }
    return this;
  }

  public Page text(String title, String paragraph) {
    panel("text", title).put("text", paragraph);
    return this;
  }

  /** Takes in another page as a chapter. */
  public Page chapter(String heading, Page other) {
    panel("heading", heading).put("text", other.model.text("subtitle"));
    panels.addAll(other.panels);
    return this;
  }

  /** The alerts and headline figures, for a terminal. */
  public String digest() {
    int width = facts.stream().mapToInt(fact -> fact.text("label").length()).max().orElse(0) + 2;
    return Stream.concat(
            facts.stream()
                .map(
                    fact ->
                        fact.text("label")
                            + " ".repeat(width - fact.text("label").length())
                            + fact.text("value")),
            alerts.stream())
        .map(line -> line + "\n")
        .collect(Collectors.joining());
  }

  public void write(OutputFolder folder) {
    folder.write("report.html", out -> write(out, "", List.of()));
  }

  /** One file that needs no network. It is streamed, so that it fits a board's heap. */
  public void write(OutputStream out, String markup, List<String> scripts) throws IOException {
    out.write(
        ("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width,initial-scale=1\"><link rel=\"icon\" href=\"data:,\"><title>"
                + Markup.escape(model.text("title"))
                + "</title><style>"
                + Resources.text("/lnss/report/page.css")
                + "</style></head><body><header></header>"
                + markup
                + "<main></main><footer></footer>"
                + "<script type=\"application/json\" id=\"model\">"
                + model.toString().replace("<", "\\u003c")
                + "</script>")
            .getBytes(UTF_8));
    for (String script :
        Stream.concat(Stream.of(ECHARTS, "/lnss/report/plots.js"), scripts.stream()).toList()) {
      out.write("<script>".getBytes(UTF_8));
      try (InputStream in = Resources.open(script)) {
        in.transferTo(out);
      }
      out.write("</script>".getBytes(UTF_8));
    }
    out.write("</body></html>\n".getBytes(UTF_8));
  }
}
