package io.rankstream.streams.internal.events;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import io.rankstream.schemas.internal.NotRegisteredException;
import io.rankstream.schemas.internal.RegistryUnavailableException;
import io.rankstream.schemas.internal.SchemaId;
import io.rankstream.schemas.internal.WriterSchema;
import io.rankstream.streams.internal.threads.Background;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.apache.kafka.common.errors.SerializationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writers' schemas, fetched in the background so that a slow registry cannot hold a transaction open. Thread-safe. */
final class WriterSchemas {
    private static final Logger LOG = LoggerFactory.getLogger(WriterSchemas.class);
    /** Callers wait for the registry for at most a tenth of their time, and a second at once. */
    private static final long LONGEST_WAIT_NANOS = TimeUnit.SECONDS.toNanos(1);

    private static final int WAIT_SHARE = 10;

    /** A flood of made-up ids during an outage must not queue without end. */
    private static final int MOST_QUEUED = 256;

    private static final long CONFIRM_MILLIS = 300;

    private final Function<SchemaId, WriterSchema> registry;
    private final ThreadPoolExecutor pool = Background.pool("schema-lookup", 4);
    private final AsyncCache<SchemaId, Answer> answers = Caffeine.newBuilder()
            .maximumSize(10_000)
            .expireAfter(Expiry.<SchemaId, Answer>creating((id, answer) -> lifetime(answer)))
            .buildAsync();
    /** The time up to which past waits have used the allowance. */
    private final AtomicLong allowanceUsed = new AtomicLong(System.nanoTime() - WAIT_SHARE * LONGEST_WAIT_NANOS);

    private sealed interface Answer {}

    private record Found(Encoding encoding) implements Answer {}

    private record Refused(Reason reason, String message) implements Answer {}

    private record NoAnswer() implements Answer {}

    /** A bug in Rankstream, which must not be blamed on the record or on the registry. */
    private record Failed(RuntimeException cause) implements Answer {}

    /** {@code registry} throws as {@code RegistryClient} does. */
    WriterSchemas(Function<SchemaId, WriterSchema> registry) {
        this.registry = registry;
    }

    /** Throws {@link SchemaPendingException} if there is no answer yet, and {@link BadEventException} if the schema is unknown or unusable. */
    Encoding get(SchemaId id) {
        Answer answer = await(answers.get(id, (key, executor) -> load(key)));
        if (answer instanceof Found found) {
            return found.encoding();
        }
        if (answer instanceof Refused refused) {
            throw new BadEventException(refused.reason(), refused.message());
        }
        if (answer instanceof Failed failed) {
            throw new IllegalStateException("looking up " + id + " failed", failed.cause());
        }
        throw new SchemaPendingException(id);
    }

    private Answer await(CompletableFuture<Answer> answer) {
        long start = System.nanoTime();
        long used = Math.max(allowanceUsed.get(), start - WAIT_SHARE * LONGEST_WAIT_NANOS);
        try {
            return answer.get((start - used) / WAIT_SHARE, TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return new NoAnswer();
        } catch (ExecutionException e) {
            return new Failed(new IllegalStateException(e.getCause()));
        } catch (TimeoutException e) {
            return new NoAnswer();
        } finally {
            allowanceUsed.set(used + WAIT_SHARE * (System.nanoTime() - start));
        }
    }

    /** An id that is unknown now may be given out later. */
    private static Duration lifetime(Answer answer) {
        return answer instanceof Found ? Duration.ofDays(10_000) : Duration.ofSeconds(1);
    }

    private CompletableFuture<Answer> load(SchemaId id) {
        return pool.getQueue().size() > MOST_QUEUED
                ? CompletableFuture.completedFuture(new NoAnswer())
                : CompletableFuture.supplyAsync(() -> ask(id), pool).thenCompose(answer -> confirm(id, answer));
    }

    /** A registry's replica may not yet know a schema that has only just been registered. */
    private CompletableFuture<Answer> confirm(SchemaId id, Answer first) {
        return first instanceof Refused refused && refused.reason() == Reason.UNKNOWN_SCHEMA
                ? CompletableFuture.supplyAsync(
                        () -> ask(id), CompletableFuture.delayedExecutor(CONFIRM_MILLIS, TimeUnit.MILLISECONDS, pool))
                : CompletableFuture.completedFuture(first);
    }

    private Answer ask(SchemaId id) {
        try {
            return new Found(Encoding.of(registry.apply(id)));
        } catch (NotRegisteredException e) {
            return new Refused(Reason.UNKNOWN_SCHEMA, String.valueOf(e.getMessage()));
        } catch (SerializationException e) {
            return new Refused(Reason.INVALID, String.valueOf(e.getMessage()));
        } catch (RegistryUnavailableException e) {
            LOG.warn("Keeping events until their schema can be had: {}", e.getMessage());
            return new NoAnswer();
        } catch (RuntimeException e) {
            return new Failed(e);
        }
    }
}
