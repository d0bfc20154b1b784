package io.rankstream.streams.internal.http.catalogue;

import io.rankstream.streams.internal.faults.FailureException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompressionType;
import org.rocksdb.InfoLogLevel;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.Slice;
import org.rocksdb.WriteOptions;

/** A sorted table on disk that starts empty and is deleted on close. It takes about 64 MiB of native memory. */
final class ScratchTable implements AutoCloseable {
    private static final long WRITE_BUFFER_BYTES = 16L << 20;
    private static final long CACHE_BYTES = 32L << 20;

    private final Path folder;
    private final Cache cache = new LRUCache(CACHE_BYTES, 0);
    private final WriteOptions unlogged = new WriteOptions().setDisableWAL(true);
    private final Options options = new Options();
    private final RocksDB db;

    /** Using a closed RocksDB crashes the process, so every use holds the read lock, and closing holds the write lock. */
    private final ReadWriteLock life = new ReentrantReadWriteLock();

    private boolean closed;

    static ScratchTable open(Path folder) {
        try {
            RocksDB.loadLibrary();
        } catch (RuntimeException | UnsatisfiedLinkError e) {
            throw FailureException.because(
                    "cannot load RocksDB (set ROCKSDB_SHAREDLIB_DIR to a folder that can be written and run from; on a processor other than x86-64 or ARM64, build the jar with -Pall-platforms)",
                    e);
        }
        return new ScratchTable(folder);
    }

    private ScratchTable(Path folder) {
        this.folder = folder;
        options.setCreateIfMissing(true)
                .setWriteBufferSize(WRITE_BUFFER_BYTES)
                .setMaxWriteBufferNumber(2)
                .setCompressionType(CompressionType.LZ4_COMPRESSION)
                .setMaxOpenFiles(256)
                .setAvoidFlushDuringShutdown(true)
                .setInfoLogLevel(InfoLogLevel.WARN_LEVEL)
                .setTableFormatConfig(new BlockBasedTableConfig()
                        .setBlockCache(cache)
                        .setBlockSize(64L << 10)
                        .setCacheIndexAndFilterBlocks(true));
        try {
            Files.createDirectories(folder);
            RocksDB.destroyDB(folder.toString(), options);
            db = RocksDB.open(options, folder.toString());
        } catch (IOException | RocksDBException e) {
            freeOptions();
            throw failure(e);
        }
    }

    void put(byte[] key, byte[] value) {
        use(() -> {
            db.put(unlogged, key, value);
            return key;
        });
    }

    void delete(byte[] key) {
        use(() -> {
            db.delete(unlogged, key);
            return key;
        });
    }

    Optional<byte[]> get(byte[] key) {
        return use(() -> Optional.ofNullable(db.get(key)));
    }

    /** The keys from {@code first}, inclusive, to {@code end}, exclusive. */
    List<byte[]> keys(byte[] first, byte[] end) {
        return use(() -> {
            List<byte[]> keys = new ArrayList<>();
            try (Slice bound = new Slice(end);
                    ReadOptions bounded = new ReadOptions().setIterateUpperBound(bound);
                    RocksIterator cursor = db.newIterator(bounded)) {
                for (cursor.seek(first); cursor.isValid(); cursor.next()) {
                    keys.add(cursor.key());
                }
                cursor.status();
            }
            return keys;
        });
    }

    @Override
    public void close() {
        life.writeLock().lock();
        try {
            if (!closed) {
                closed = true;
                db.close();
                RocksDB.destroyDB(folder.toString(), options);
            }
        } catch (RocksDBException e) {
            throw failure(e);
        } finally {
            freeOptions();
            life.writeLock().unlock();
        }
    }

    private interface Use<T> {
        T run() throws RocksDBException;
    }

    private <T> T use(Use<T> use) {
        life.readLock().lock();
        try {
            if (closed) {
                throw new FailureException("the web server has stopped");
            }
            return use.run();
        } catch (RocksDBException e) {
            throw failure(e);
        } finally {
            life.readLock().unlock();
        }
    }

    private void freeOptions() {
        options.close();
        unlogged.close();
        cache.close();
    }

    private FailureException failure(Exception cause) {
        return FailureException.because("cannot keep snapshots in " + folder, cause);
    }
}
