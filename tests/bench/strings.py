def backwards(n):
    text = ""
    while n > 0:
        text += str(n % 10)
        n //= 10
    return text


def main():
    count, joined = 0, ""
    for n in range(1, 400000):
        if backwards(n) == str(n):
            count += 1
            joined = joined + " " + str(n)
    return 0 if joined == "" else count


print(main())
