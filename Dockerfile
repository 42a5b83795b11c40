ARG BASE_IMAGE=python:3.11-slim-bookworm

FROM ${BASE_IMAGE} AS build
# For a build with no network: PIP_NO_INDEX=1, and PIP_FIND_LINKS naming a folder of wheels.
ARG PIP_NO_INDEX=0
ARG PIP_FIND_LINKS
COPY . /source
RUN python3 -m venv /opt/epiroute \
    && /opt/epiroute/bin/pip install --no-cache-dir --constraint /source/constraints.txt "/source[redis]" \
    && install -m 755 /source/.ci/entrypoint /opt/epiroute/bin/entrypoint
RUN /opt/epiroute/bin/entrypoint /opt/epiroute/bin/python -c "from engine.runtime.warming import warm_up; warm_up()"

FROM ${BASE_IMAGE}
RUN useradd --uid 10001 --no-create-home --shell /usr/sbin/nologin epiroute \
    && install -d -o epiroute -m 700 /cache \
    && install -d -o epiroute /data
COPY --from=build /opt/epiroute /opt/epiroute
# numba reads its kernels from a writable copy, and unpickles them: hence the container's own memory, not the volume.
# With an arena for every thread, glibc would hold on to much memory that was freed.
ENV PATH=/opt/epiroute/bin:$PATH \
    EPIROUTE_CACHE_DIR=/cache \
    EPIROUTE_DATA_DIR=/data \
    TMPDIR=/cache \
    NUMBA_CACHE_DIR=/dev/shm/kernels \
    MALLOC_ARENA_MAX=2
USER 10001
VOLUME /cache
EXPOSE 8050
HEALTHCHECK --interval=10s --timeout=5s --start-period=180s CMD ["python", "-c", \
    "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8050); c.request('GET', '/healthz'); \
exit(c.getresponse().status != 200)"]
ENTRYPOINT ["entrypoint"]
CMD ["gunicorn", "--config", "python:components.gunicorn_settings", "--bind", "0.0.0.0:8050", "app:server"]
