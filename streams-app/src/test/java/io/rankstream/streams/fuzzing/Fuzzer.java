package io.rankstream.streams.fuzzing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.rankstream.streams.internal.text.Controls;
import io.rankstream.streams.internal.threads.Background;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Gives a decoder seeded mutations of good samples. For each, the decoder must return or throw one of its own refusals,
 * within a cap on the bytes that it allocates and on its time. {@code -Dfuzz.rounds=N} runs more mutations, and
 * {@code -Dfuzz.seed=N} runs others.
 */
public final class Fuzzer {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 5_000);
    private static final long SEED = Long.getLong("fuzz.seed", 2019);
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    private static final Logger LOG = LoggerFactory.getLogger(Fuzzer.class);

    private static final int MOST_KEPT = 200;
    private static final int MOST_SHOWN = 700;

    private final List<byte[]> samples;
    private final List<Class<? extends Exception>> refusals = new ArrayList<>();
    private int rounds = ROUNDS;
    private long allowance = 1 << 20;
    /** Garbage counts too, and a parser may make several objects for each byte. */
    private long share = 2_000;

    private boolean countsEveryThread;
    private Duration patience = Duration.ofMinutes(1);
    private volatile byte[] current = {};
    private volatile long begun;
    private volatile boolean stopped;

    /** Reads an input. It may also check what it has read. */
    @FunctionalInterface
    public interface Decoder {
        void decode(byte[] input) throws Exception;
    }

    private Fuzzer(List<byte[]> samples) {
        this.samples = samples;
    }

    public static Fuzzer of(List<byte[]> samples) {
        return new Fuzzer(samples);
    }

    /** The samples are text, in which a single quote stands for a double quote. */
    public static Fuzzer ofText(String... samples) {
        return of(Stream.of(samples)
                .map(text -> text.replace('\'', '"').getBytes(UTF_8))
                .toList());
    }

    /** Lets the decoder refuse with exactly this class, since a subclass may be the JDK's, thrown by accident. */
    public Fuzzer refusingWith(Class<? extends Exception> refusal) {
        refusals.add(refusal);
        return this;
    }

    /** For a decoder that is this many times as slow as most, and so gets fewer inputs. */
    public Fuzzer slowerBy(int factor) {
        rounds = Math.max(1, ROUNDS / factor);
        return this;
    }

    /** What the decoder may allocate for any input, beside a share for each byte. It is 1 MiB unless this is called. */
    public Fuzzer allowingMebibytes(int mebibytes) {
        allowance = (long) mebibytes << 20;
        return this;
    }

    /** The bytes that the decoder may allocate for each byte of its input. */
    public Fuzzer allowingPerByte(int bytes) {
        share = bytes;
        return this;
    }

    /** For a decoder that works on other threads, such as a server's. */
    public Fuzzer countingEveryThread() {
        countsEveryThread = true;
        return this;
    }

    Fuzzer givingUpAfter(Duration longest) {
        patience = longest;
        return this;
    }

    /** Fails at the first fault. It also fails if no mutant is read or none is refused, as the run then showed little. */
    public void run(Decoder decoder) {
        FutureTask<Integer> work = new FutureTask<>(() -> tryAll(decoder));
        Thread worker = Background.thread("fuzzer", work);
        begun = System.nanoTime();
        worker.start();
        try {
            int read = await(work, worker);
            LOG.info("Fuzzed with {} inputs, of which {} were read", rounds, read);
            assertThat(read).as("the mutants that were read, of %d", rounds).isBetween(1, rounds - 1);
        } finally {
            stopped = true;
            worker.interrupt();
        }
    }

    private int await(FutureTask<Integer> work, Thread worker) {
        while (true) {
            try {
                return work.get(100, TimeUnit.MILLISECONDS);
            } catch (TimeoutException stillWorking) {
                if (System.nanoTime() - begun > patience.toNanos()) {
                    AssertionError hang = new AssertionError("it hangs on " + describe(current));
                    hang.setStackTrace(worker.getStackTrace());
                    throw hang;
                }
            } catch (ExecutionException e) {
                throw new AssertionError(e.getCause() + " on " + describe(current), e.getCause());
            } catch (InterruptedException e) {
                throw new InterruptException(e);
            }
        }
    }

    /** A mutant that is read may be mutated in turn, so that edits add up. */
    private int tryAll(Decoder decoder) throws Exception {
        Random random = new Random(SEED);
        Mutator mutator = new Mutator(random, samples);
        List<byte[]> kept = new ArrayList<>(samples);
        for (byte[] sample : samples) {
            isReadWithinCap(decoder, sample);
        }
        int read = 0;
        for (int round = 0; round < rounds && !stopped; round++) {
            List<byte[]> parents = random.nextBoolean() ? samples : kept;
            byte[] parent = parents.get(random.nextInt(parents.size()));
            byte[] mutant = mutator.mutate(parent);
            if (isReadWithinCap(decoder, mutant)) {
                read++;
                if (mutant.length <= parent.length + 100) {
                    kept.add(mutant);
                }
                if (kept.size() > MOST_KEPT) {
                    kept.remove(random.nextInt(kept.size()));
                }
            }
        }
        return read;
    }

    /** An input that is over the cap is tried once more, since the first try may have paid for loading classes. */
    private boolean isReadWithinCap(Decoder decoder, byte[] input) throws Exception {
        long cap = allowance + share * input.length;
        current = input;
        for (int tries = 1; ; tries++) {
            begun = System.nanoTime();
            LongSupplier meter = meter();
            boolean read = isRead(decoder, input);
            long allocated = meter.getAsLong();
            if (allocated <= cap) {
                return read;
            }
            if (tries == 2 || allocated > cap + (64 << 20)) {
                throw new AssertionError("it allocates " + allocated + " bytes, which is over the cap of " + cap);
            }
        }
    }

    private boolean isRead(Decoder decoder, byte[] input) throws Exception {
        try {
            decoder.decode(input.clone());
            return true;
        } catch (Exception e) {
            if (!refusals.contains(e.getClass())) {
                throw e;
            }
            assertThat(e.getMessage()).isNotBlank().isNotEqualTo("null");
            return false;
        }
    }

    /** Gives the bytes that have been allocated since this call. */
    private LongSupplier meter() {
        assertThat(THREADS.isThreadAllocatedMemoryEnabled()).isTrue();
        if (!countsEveryThread) {
            long before = THREADS.getCurrentThreadAllocatedBytes();
            return () -> THREADS.getCurrentThreadAllocatedBytes() - before;
        }
        Map<Long, Long> before = allocatedByThread();
        return () -> allocatedByThread().entrySet().stream()
                .mapToLong(thread -> Math.max(0, thread.getValue() - before.getOrDefault(thread.getKey(), 0L)))
                .sum();
    }

    private static Map<Long, Long> allocatedByThread() {
        long[] ids = THREADS.getAllThreadIds();
        long[] bytes = THREADS.getThreadAllocatedBytes(ids);
        return IntStream.range(0, ids.length).boxed().collect(Collectors.toMap(i -> ids[i], i -> bytes[i]));
    }

    private static String describe(byte[] input) {
        byte[] start = Arrays.copyOf(input, Math.min(MOST_SHOWN, input.length));
        String text = new String(start, UTF_8);
        Path file = Path.of("target", "fuzzed.bin");
        try {
            Files.write(file, input);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return "the " + input.length + " bytes in " + file + ", which start "
                + (Arrays.equals(text.getBytes(UTF_8), start)
                        ? Controls.escape(text)
                        : HexFormat.of().formatHex(start));
    }
}
