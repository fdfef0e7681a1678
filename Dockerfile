FROM python:3.13-slim AS build
WORKDIR /source
COPY requirements.lock .
RUN python -m venv /opt/lanewise \
    && /opt/lanewise/bin/pip install --no-cache-dir --require-hashes --no-deps -r requirements.lock
COPY . .
RUN /opt/lanewise/bin/pip install --no-cache-dir --no-deps . \
    && /opt/lanewise/bin/python docker/prune_cbc.py

FROM python:3.13-slim
RUN useradd --uid 10001 --no-create-home lanewise && install -d -o lanewise -m 700 /data
COPY --from=build /opt/lanewise /opt/lanewise
ENV PATH=/opt/lanewise/bin:$PATH LANEWISE_DATA_DIR=/data
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz', timeout=4)"]
ENTRYPOINT ["lanewise"]
CMD ["serve", "--host", "0.0.0.0"]
