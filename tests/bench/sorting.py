# Python has no tail calls, so those of the Rook program are loops here.
def random(count, seed):
    xs = None
    for _ in range(count):
        xs, seed = (seed, xs), (seed * 1103515245 + 12345) % 2147483648
    return xs


def merge(xs, ys):
    done = None
    while xs and ys:
        if xs[0] <= ys[0]:
            done, xs = (xs[0], done), xs[1]
        else:
            done, ys = (ys[0], done), ys[1]
    onto = xs or ys
    while done:
        onto, done = (done[0], onto), done[1]
    return onto


def sort(xs):
    if xs is None or xs[1] is None:
        return xs
    left = right = None
    while xs:
        left, right, xs = right, (xs[0], left), xs[1]
    return merge(sort(left), sort(right))


def main():
    check = 0
    for round in range(1, 6):
        xs = sort(random(100000, round))
        while xs:
            check, xs = (check * 31 + xs[0]) % 1000000007, xs[1]
    return check


print(main())
