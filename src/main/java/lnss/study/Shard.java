package lnss.study;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import lnss.io.BadInput;

/** The Kth of N shares of a batch: every Nth job, so that the shares take equal time. */
public record Shard(int number, int count) {
  public static final Shard WHOLE = new Shard(1, 1);

  public static Shard parse(String text) {
    Matcher parts = Pattern.compile("([1-9]\\d{0,5})/([1-9]\\d{0,5})").matcher(text);
    if (!parts.matches() || Integer.parseInt(parts.group(1)) > Integer.parseInt(parts.group(2))) {
      throw new BadInput(
          "--shard " + BadInput.quote(text) + " must be K/N, with K from 1 to N, such as 2/8.");
    }
    return new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
  }

  public boolean owns(int job) {
    return job % count == number - 1;
  }
}
