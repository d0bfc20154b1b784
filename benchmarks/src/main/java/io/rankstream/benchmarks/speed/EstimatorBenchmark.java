package io.rankstream.benchmarks.speed;

import io.rankstream.estimator.Estimate;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** Times one {@link EstimatorCase} on one thread, and checks the last result of each iteration. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "-Xmx1g")
public class EstimatorBenchmark {
    @Param
    public EstimatorCase timed = EstimatorCase.PAPER;

    @Param("data")
    public String folder = "";

    private EstimatorCase.@Nullable Workload workload;
    private List<Estimate> last = List.of();

    @Setup
    public void load() throws IOException {
        workload = timed.load(Path.of(folder));
    }

    @Benchmark
    public List<Estimate> fit() {
        last = Objects.requireNonNull(workload).fit();
        return last;
    }

    @TearDown(Level.Iteration)
    public void check() {
        Objects.requireNonNull(workload).check(last);
    }
}
