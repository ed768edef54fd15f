# Made by "npm run derive" from src/declared.
# One target for each step. Build the executables first (npm ci); `npm run images` builds all targets.
ARG BASE=docker.io/library/node:24.16.0-bookworm-slim

FROM ${BASE} AS runtime
# Nextflow measures its tasks with ps.
RUN command -v ps || (apt-get update && apt-get install -y --no-install-recommends procps && rm -rf /var/lib/apt/lists/*)
ARG VERSION
LABEL org.opencontainers.image.description="RNA chemical probing, from alignments to figures" \
      org.opencontainers.image.licenses="MIT" \
      org.opencontainers.image.version="${VERSION}"
COPY LICENSE bin/THIRD-PARTY-LICENSES.txt /usr/local/share/doc/modtector/
USER 1000:1000
# No entry point: the workflow engines start a shell in the image.
ENTRYPOINT []

FROM runtime AS align
USER root
RUN apt-get update && apt-get install -y --no-install-recommends 'minimap2=2.24+*' 'bowtie2=2.5.0-*' 'rna-star=2.7.10b+*' 'samtools=1.16.1-*' 'fastp=0.23.2+*' bzip2 xz-utils zstd && rm -rf /var/lib/apt/lists/*
USER 1000:1000
LABEL org.opencontainers.image.title="modtector-align"
COPY bin/modtector-align /usr/local/bin/
CMD ["modtector-align", "--help"]

FROM runtime AS count
LABEL org.opencontainers.image.title="modtector-count"
COPY bin/modtector-count /usr/local/bin/
CMD ["modtector-count", "--help"]

FROM runtime AS merge
LABEL org.opencontainers.image.title="modtector-merge"
COPY bin/modtector-merge /usr/local/bin/
CMD ["modtector-merge", "--help"]

FROM runtime AS extract
LABEL org.opencontainers.image.title="modtector-extract"
COPY bin/modtector-extract /usr/local/bin/
CMD ["modtector-extract", "--help"]

FROM runtime AS reactivity
LABEL org.opencontainers.image.title="modtector-reactivity"
COPY bin/modtector-reactivity /usr/local/bin/
CMD ["modtector-reactivity", "--help"]

FROM runtime AS norm
LABEL org.opencontainers.image.title="modtector-norm"
COPY bin/modtector-norm /usr/local/bin/
CMD ["modtector-norm", "--help"]

FROM runtime AS combine
LABEL org.opencontainers.image.title="modtector-combine"
COPY bin/modtector-combine /usr/local/bin/
CMD ["modtector-combine", "--help"]

FROM runtime AS compare
LABEL org.opencontainers.image.title="modtector-compare"
COPY bin/modtector-compare /usr/local/bin/
CMD ["modtector-compare", "--help"]

FROM runtime AS evaluate
LABEL org.opencontainers.image.title="modtector-evaluate"
COPY bin/modtector-evaluate /usr/local/bin/
CMD ["modtector-evaluate", "--help"]

FROM runtime AS fold
USER root
RUN apt-get update && apt-get install -y --no-install-recommends python3 python3-venv && rm -rf /var/lib/apt/lists/*
COPY docker/wheels /opt/wheels
RUN python3 -m venv /opt/python && /opt/python/bin/pip install --no-cache-dir $(ls /opt/wheels | grep -q whl && echo --no-index) --find-links /opt/wheels 'ViennaRNA==2.8.0'
ENV MODTECTOR_PYTHON=/opt/python/bin/python
USER 1000:1000
LABEL org.opencontainers.image.title="modtector-fold"
LABEL modtector.notice="Holds ViennaRNA (Lorenz et al. 2011; Institute for Theoretical Chemistry, University of Vienna), which has a licence of its own."
COPY bin/modtector-fold /usr/local/bin/
CMD ["modtector-fold", "--help"]

FROM runtime AS pairs
LABEL org.opencontainers.image.title="modtector-pairs"
COPY bin/modtector-pairs /usr/local/bin/
CMD ["modtector-pairs", "--help"]

FROM runtime AS ensembles
LABEL org.opencontainers.image.title="modtector-ensembles"
COPY bin/modtector-ensembles /usr/local/bin/
CMD ["modtector-ensembles", "--help"]

FROM runtime AS sites
LABEL org.opencontainers.image.title="modtector-sites"
COPY bin/modtector-sites /usr/local/bin/
CMD ["modtector-sites", "--help"]

FROM runtime AS heterogeneity
LABEL org.opencontainers.image.title="modtector-heterogeneity"
COPY bin/modtector-heterogeneity /usr/local/bin/
CMD ["modtector-heterogeneity", "--help"]

FROM runtime AS features
LABEL org.opencontainers.image.title="modtector-features"
COPY bin/modtector-features /usr/local/bin/
CMD ["modtector-features", "--help"]

FROM runtime AS plot
LABEL org.opencontainers.image.title="modtector-plot"
COPY node_modules/@resvg /usr/local/node_modules/@resvg
COPY bin/modtector-plot /usr/local/bin/
CMD ["modtector-plot", "--help"]

FROM runtime AS report
LABEL org.opencontainers.image.title="modtector-report"
COPY bin/modtector-report /usr/local/bin/
CMD ["modtector-report", "--help"]

FROM runtime AS convert
LABEL org.opencontainers.image.title="modtector-convert"
COPY bin/modtector-convert /usr/local/bin/
CMD ["modtector-convert", "--help"]

FROM runtime AS export
LABEL org.opencontainers.image.title="modtector-export"
COPY bin/modtector-export /usr/local/bin/
CMD ["modtector-export", "--help"]

FROM runtime AS simulate
LABEL org.opencontainers.image.title="modtector-simulate"
COPY bin/modtector-simulate /usr/local/bin/
CMD ["modtector-simulate", "--help"]

FROM runtime AS run
USER root
RUN apt-get update && apt-get install -y --no-install-recommends 'minimap2=2.24+*' 'bowtie2=2.5.0-*' 'rna-star=2.7.10b+*' 'samtools=1.16.1-*' 'fastp=0.23.2+*' bzip2 xz-utils zstd python3 python3-venv && rm -rf /var/lib/apt/lists/*
COPY docker/wheels /opt/wheels
RUN python3 -m venv /opt/python && /opt/python/bin/pip install --no-cache-dir $(ls /opt/wheels | grep -q whl && echo --no-index) --find-links /opt/wheels 'ViennaRNA==2.8.0'
ENV MODTECTOR_PYTHON=/opt/python/bin/python
USER 1000:1000
LABEL org.opencontainers.image.title="modtector-run"
LABEL modtector.notice="Holds ViennaRNA (Lorenz et al. 2011; Institute for Theoretical Chemistry, University of Vienna), which has a licence of its own."
COPY node_modules/@resvg /usr/local/node_modules/@resvg
COPY bin/modtector* /usr/local/bin/
CMD ["modtector-run", "--help"]
