# Sourced, as root on Debian. Installs what the tests need, outside the checkout, and puts it on PATH.
export MODTECTOR_TOOLS="${MODTECTOR_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/modtector-tools}"
ci_folder="$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)"
mkdir -p "$MODTECTOR_TOOLS/bin"

packages=(samtools tabix time chromium podman buildah runc debootstrap slurm-wlm munge procps rsync fastp bowtie2 rna-star)
command -v java >/dev/null || packages+=(default-jre-headless)
command -v mvn >/dev/null || packages+=(maven)
python3 -c 'import ensurepip' 2>/dev/null || packages+=(python3-venv)
if ! dpkg -s "${packages[@]}" >/dev/null 2>&1; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "${packages[@]}" >/dev/null
fi

if ! cmp -s "$ci_folder/requirements.txt" "$MODTECTOR_TOOLS/requirements.txt"; then
  python3 -m venv "$MODTECTOR_TOOLS/python"
  "$MODTECTOR_TOOLS/python/bin/pip" install --quiet -r "$ci_folder/requirements.txt"
  # Its build imports setuptools in a way that an isolated build does not allow.
  "$MODTECTOR_TOOLS/python/bin/pip" install --quiet --no-build-isolation umi-tools
  cp "$ci_folder/requirements.txt" "$MODTECTOR_TOOLS/"
fi

if ! cmp -s "$ci_folder/nextflow-pom.xml" "$MODTECTOR_TOOLS/pom.xml"; then
  rm -rf "$MODTECTOR_TOOLS/nextflow"
  mvn --quiet --batch-mode --file "$ci_folder/nextflow-pom.xml" dependency:copy-dependencies \
    -DincludeScope=runtime -DoutputDirectory="$MODTECTOR_TOOLS/nextflow"
  cp "$ci_folder/nextflow-pom.xml" "$MODTECTOR_TOOLS/pom.xml"
fi
install "$ci_folder/nextflow" "$MODTECTOR_TOOLS/bin/"
export PATH="$MODTECTOR_TOOLS/bin:$MODTECTOR_TOOLS/python/bin:$PATH"

# runc and low limits also work where the machine is itself a container.
export CONTAINERS_CONF="$MODTECTOR_TOOLS/containers.conf"
cat >"$CONTAINERS_CONF" <<CONF
[containers]
default_ulimits = ["nofile=1024:1024", "nproc=4096:4096"]
netns = "none"
[engine]
runtime = "runc"
CONF

# The tests pull no image: a minimal Debian with this machine's Node stands in for the official one.
export MODTECTOR_BASE_IMAGE="localhost/modtector-test-base:$(node --version)"
if ! podman image exists "$MODTECTOR_BASE_IMAGE"; then
  root="$MODTECTOR_TOOLS/root"
  mirror="$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | head -n 1)"
  rm -rf "$root"
  debootstrap --variant=minbase --include=procps "$(. /etc/os-release && echo "$VERSION_CODENAME")" "$root" "$mirror" >/dev/null
  cp "$(readlink -f "$(command -v node)")" "$root/usr/local/bin/node"
  tar -C "$root" --exclude=./var/cache/apt -c . |
    podman import --quiet --change 'ENV PATH=/usr/local/bin:/usr/bin:/bin' - "$MODTECTOR_BASE_IMAGE"
  rm -rf "$root"
fi
