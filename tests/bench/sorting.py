def random(count, seed):
    xs = []
    for _ in range(count):
        xs.append(seed)
        seed = (seed * 1103515245 + 12345) % 2147483648
    return xs


def merge(xs, ys):
    done, i, j, m, n = [], 0, 0, len(xs), len(ys)
    while i < m and j < n:
        if xs[i] <= ys[j]:
            done.append(xs[i])
            i += 1
        else:
            done.append(ys[j])
            j += 1
    return done + xs[i:] + ys[j:]


def sort(xs):
    half = len(xs) // 2
    return merge(sort(xs[:half]), sort(xs[half:])) if half else xs


def main():
    check = 0
    for round in range(1, 6):
        for x in sort(random(100000, round)):
            check = (check * 31 + x) % 1000000007
    return check


print(main())
