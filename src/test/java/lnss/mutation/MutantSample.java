package lnss.mutation;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.pitest.mutationtest.build.InterceptorParameters;
import org.pitest.mutationtest.build.InterceptorType;
import org.pitest.mutationtest.build.ProjectMutationInterceptor;
import org.pitest.mutationtest.build.ProjectMutationInterceptorFactory;
import org.pitest.mutationtest.engine.MutationDetails;
import org.pitest.plugin.Feature;
import org.pitest.plugin.FeatureParameter;

/**
 * A PIT plug-in that keeps a seeded random sample of the mutants, for tools/mutation. A mutant's
 * rank is a hash of the seed and of its place in the bytecode, so the tests have no say in it.
 */
public final class MutantSample implements ProjectMutationInterceptorFactory {
  private static final FeatureParameter SEED = FeatureParameter.named("seed");
  private static final FeatureParameter SIZE = FeatureParameter.named("size");

  @Override
  public String description() {
    return "Seeded random sample of the mutants";
  }

  @Override
  public Feature provides() {
    return Feature.named("sample")
        .withDescription(description())
        .withParameter(SEED)
        .withParameter(SIZE);
  }

  @Override
  public ProjectMutationInterceptor createInterceptor(InterceptorParameters parameters) {
    String seed = parameters.getString(SEED).orElseThrow();
    int size = parameters.getInteger(SIZE).orElseThrow();
    return new ProjectMutationInterceptor() {
      @Override
      public InterceptorType type() {
        return InterceptorType.FILTER;
      }

      @Override
      public Collection<MutationDetails> intercept(Collection<MutationDetails> all) {
        List<MutationDetails> sample =
            all.stream()
                .map(mutant -> Map.entry(rank(seed, mutant), mutant))
                .sorted(Comparator.comparing(Map.Entry::getKey))
                .limit(size)
                .map(Map.Entry::getValue)
                .toList();
        System.out.println("Sampled " + sample.size() + " of " + all.size() + " mutants");
        return sample;
      }
    };
  }

  /** A name-based UUID is an MD5 hash that can be compared. */
  private static UUID rank(String seed, MutationDetails mutant) {
    return UUID.nameUUIDFromBytes((seed + " " + mutant.getId()).getBytes(UTF_8));
  }
}
