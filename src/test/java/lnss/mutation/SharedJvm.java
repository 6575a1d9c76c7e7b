package lnss.mutation;

import java.util.List;
import java.util.Properties;
import org.pitest.classpath.CodeSource;
import org.pitest.mutationtest.build.MutationGrouper;
import org.pitest.mutationtest.build.MutationGrouperFactory;

/**
 * A PIT plug-in that tries a whole sample in one JVM. PIT would start one for each class, which
 * takes longer than the few mutants that a class has in a sample.
 *
 * <p>A test that tools/mutation runs must not keep a result of the mutated package in a static
 * field. The result would outlive its mutant, and could make later mutants count as killed.
 */
public final class SharedJvm implements MutationGrouperFactory {
  @Override
  public String description() {
    return "One JVM for all mutants";
  }

  @Override
  public MutationGrouper makeFactory(
      Properties properties, CodeSource code, int threads, int unitSize) {
    return (classes, mutants) -> List.of(List.copyOf(mutants));
  }
}
